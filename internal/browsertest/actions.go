package browsertest

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// Eval returns the value of a JavaScript expression, or of the promise that it
// gives, decoded as JSON.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return Run(p, "evaluating "+expression, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Navigate loads a page.
func (p *Page) Navigate(url string) {
	p.t.Helper()
	Run(p, "loading "+url, chromedp.Navigate(url))
}

// Wait returns once a JavaScript expression is truthy.
func (p *Page) Wait(condition string) {
	p.t.Helper()
	deadline := time.Now().Add(patience)
	for !Eval[bool](p, "Boolean("+condition+")") {
		if time.Now().After(deadline) {
			p.t.Fatalf("still false after %v: %s", patience, condition)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// Text returns the text of the first element that a CSS selector matches,
// once there is one.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return Run(p, "reading "+selector, chromedp.TextContent(chromedp.CSS(selector)))
}

// Click clicks the first element that a CSS selector matches, once it is visible.
func (p *Page) Click(selector string) {
	p.t.Helper()
	Run(p, "clicking "+selector, chromedp.Click(chromedp.CSS(selector)))
}

// ClickAt clicks a point of the viewport.
func (p *Page) ClickAt(x, y float64) {
	p.t.Helper()
	Run(p, "clicking a point", chromedp.MouseClickXY(x, y))
}

// Press types keys into whatever has the focus. Package chromedp/kb names the
// special ones.
func (p *Page) Press(keys string) {
	p.t.Helper()
	Run(p, "pressing keys", chromedp.KeyEvent(keys))
}

// Resize sets the viewport, in CSS pixels. It starts as 1440 by 900.
func (p *Page) Resize(width, height int) {
	p.t.Helper()
	Run(p, "resizing", chromedp.EmulateViewport(int64(width), int64(height)))
}

// SetDark sets the colour scheme that the system prefers.
func (p *Page) SetDark(dark bool) {
	p.t.Helper()
	scheme := &emulation.MediaFeature{Name: "prefers-color-scheme", Value: "light"}
	if dark {
		scheme.Value = "dark"
	}
	Run(p, "setting the colour scheme", chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia,
			emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{scheme}})
		return err
	}))
}

// Screenshot returns the whole page as a PNG, after it has had two frames to
// draw. If the variable TACIT_SCREENSHOTS names a folder, the picture is also
// saved there as name.png.
func (p *Page) Screenshot(name string) []byte {
	p.t.Helper()
	Eval[chromedp.Void](p, "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done())))")
	picture := Run(p, "taking a screenshot", chromedp.FullScreenshot(100))
	if folder := os.Getenv("TACIT_SCREENSHOTS"); folder != "" {
		if err := os.MkdirAll(folder, 0o750); err != nil {
			p.t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o600); err != nil {
			p.t.Fatal(err)
		}
	}
	return picture
}
