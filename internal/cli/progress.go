package cli

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

const (
	progressDelay = 400 * time.Millisecond // work that ends sooner shows no bar
	progressSteps = 1000
)

// progress is a bar on standard error. It shows only on a terminal, beside a
// text log, and for long work. Its methods may be called from any goroutine.
type progress struct {
	mu    sync.Mutex
	to    io.Writer // nil: never shown, or done
	label string
	began time.Time
	bar   *progressbar.ProgressBar
}

// newProgress starts a bar. Call done before printing anything else.
func newProgress(cmd *cobra.Command, label string) *progress {
	p := &progress{label: safe(label), began: time.Now()}
	if to := cmd.ErrOrStderr(); terminalWidth(to) > 0 && !loggingOf(cmd).json() {
		p.to = to
	}
	return p
}

// set shows the share of the work that is done, from 0 to 1.
func (p *progress) set(share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.to == nil || time.Since(p.began) < progressDelay {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(p.to),
			progressbar.OptionSetDescription(p.label),
			progressbar.OptionSetWidth(max(1, min(30, terminalWidth(p.to)-len(p.label)-30))),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(int(min(max(share, 0), 1) * (progressSteps - 1))) // a bar that cannot be drawn harms no result
}

// done removes the bar. Calling it again does nothing.
func (p *progress) done() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Finish() // as in set
	}
	p.to, p.bar = nil, nil
}
