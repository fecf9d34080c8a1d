package dashboard

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/tacit-swarm/tacit/internal/browsertest"
	"github.com/tacit-swarm/tacit/internal/lab"
	"github.com/tacit-swarm/tacit/internal/record"
)

// page is the dashboard in Chromium. Any error on its console fails the test.
type page struct{ *browsertest.Page }

func open(t *testing.T, d *served) page {
	t.Helper()
	p := page{browsertest.Open(t, d.url)}
	p.Wait(`document.querySelector("#rows > div")`)
	return p
}

// shows waits until an element's text contains some text.
func (p page) shows(selector, text string) {
	p.Wait(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

func (p page) focus(selector string) {
	browsertest.Run(p.Page, "focusing "+selector, chromedp.Focus(chromedp.CSS(selector)))
}

// table returns the rows that exist, as "agent,broadcasts,sent,received,dropped".
func (p page) table() []string {
	return browsertest.Eval[[]string](p.Page, `[...document.querySelectorAll("#rows > div")].map(
		row => [...row.children].map(cell => cell.textContent.replaceAll(",", "")).join())`)
}

// clickColour clicks the middle of what the stage paints in the table's colour of
// some agents of a small swarm: an agent, or the link between two.
func (p page) clickColour(agents ...int) {
	var x, y float64
	for _, agent := range agents {
		point := browsertest.Eval[[2]float64](p.Page, fmt.Sprintf(`{
			const canvas = document.querySelector("#swarm"), box = canvas.getBoundingClientRect();
			const colour = parseInt(document.querySelector("#row-%d").style.getPropertyValue("--colour").slice(1), 16);
			const pixels = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
			let x = 0, y = 0, n = 0;
			for (let i = 0; i < canvas.width * canvas.height; i++) {
				if (pixels.getUint32(4 * i) === colour * 256 + 255) x += i %% canvas.width, y += i / canvas.width, n++;
			}
			[box.x + x / n, box.y + y / n] }`, agent-1))
		x, y = x+point[0]/float64(len(agents)), y+point[1]/float64(len(agents))
	}
	p.ClickAt(x, y)
}

// download clicks the link and returns the file that the browser saves.
func (p page) download(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	browsertest.Run(p.Page, "allowing downloads", chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
		return err
	}))
	p.Click("#download")
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if text, _ := os.ReadFile(filepath.Join(folder, "scenario.yaml")); len(text) > 0 {
			return string(text)
		}
	}
	t.Fatal("the browser saved no scenario.yaml")
	return ""
}

// agentsCSV runs a scenario into a folder and returns its agents.csv in the form of page.table.
func agentsCSV(t *testing.T, scenario string) []string {
	t.Helper()
	dir := t.TempDir()
	if _, err := lab.Run(t.Context(), load(t, scenario), lab.Options{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, record.AgentsFile))
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, line := range strings.Fields(string(text))[1:] {
		cells := strings.Split(line, ",")
		rows = append(rows, strings.Join(append(cells[:1], cells[2:6]...), ","))
	}
	return rows
}

func TestPageBreaksTheSwarmByClicks(t *testing.T) {
	d := serve(t, load(t, "paper", "duration=6"))
	p := open(t, d)
	d.do(until(1))
	p.shows("#time", "1.000")
	p.Click("#tool-break")
	p.clickColour(5, 6)
	p.shows("#faults", "link-down 5–6")
	p.clickColour(2)
	p.shows("#crash", "Revive")
	p.Wait(`document.querySelector("#row-1").dataset.crashed === "true"`)
	d.do(until(2))
	p.Click("#crash")
	p.shows("#faults", "1 to 2 s")
	p.focus("#loss")
	p.Press("25" + kb.Tab + "30" + kb.Enter)
	p.shows("#faults", "delay")
	p.Click("#play")
	p.shows("#verdict", "Finished")

	const want = "link-down 5–6@1..; crash 2@1..2; network loss 25%@2..; network delay 0.03 s@2.."
	if got := faultTexts(d.frame("")); got != want {
		t.Errorf("faults are %s, want %s", got, want)
	}
	scenario := p.download(t)
	d.checkReplay(scenario)
	counts := agentsCSV(t, scenario)
	if got := p.table(); !slices.Equal(got, counts) {
		t.Errorf("the page shows %v, and agents.csv holds %v", got, counts)
	}

	pictures := `["error", "weights", "raster"].map(id => document.querySelector("#" + id + " canvas").toDataURL()).join()`
	p.Screenshot("clicks")
	live := browsertest.Eval[string](p.Page, pictures)
	p.Navigate(d.url)
	p.Click("#row-1")
	p.shows("#agent-name", "Agent 2")
	p.Screenshot("clicks-reopened")
	if browsertest.Eval[string](p.Page, pictures) != live {
		t.Error("a page opened after the run draws other charts than one that followed it")
	}

	p.Click("#restart")
	p.shows("#verdict", "Finished")
	p.shows("#faults-note", "None so far")
}

func TestPageWorksFromTheKeyboard(t *testing.T) {
	d := serve(t, load(t, "paper", "duration=1000"))
	d.do(`"speed", "value": 0.5`)
	p := open(t, d)
	p.Press("s")
	p.shows("#latest", "1 (start)")
	p.Press(" ")
	p.shows("#state", "playing")
	p.Press(kb.Tab + kb.Enter) // the first stop is Pause
	p.shows("#state", "paused")
	p.Press("nnc")
	p.shows("#faults", "crash 3")
	p.Press("x")
	p.shows("#faults", "link-down 1–3")
	p.Press(kb.Tab + kb.Tab + kb.Tab + kb.ArrowDown)
	d.await(func(f *frame) bool { return f.Speed == 1 })

	d.do(`"speed", "value": 1000`, until(d.frame("").Time+5))
	p.shows("#time", fmt.Sprintf("%.3f", d.frame("").Time))
	p.focus(`[data-sort="sent"]`)
	p.Press(kb.Enter)
	var sent []int
	for _, row := range p.table() {
		var agent, broadcasts, count int
		if _, err := fmt.Sscanf(row, "%d,%d,%d", &agent, &broadcasts, &count); err != nil {
			t.Fatal(err)
		}
		sent = append(sent, -count)
	}
	if !slices.IsSorted(sent) || sent[0] == sent[5] {
		t.Errorf("sorted by packets sent: %v", p.table())
	}
	p.Press(kb.Tab + kb.Tab + kb.Tab + kb.End)
	p.shows("#agent-name", "Agent "+p.table()[5][:1])
	p.focus("#stage")
	p.Press("+")
	p.Wait(`!document.querySelector("#fit").hidden`)
}

func TestPageFlashesPackets(t *testing.T) {
	p := open(t, serve(t, load(t, "paper")))
	const lit = `[document.querySelector("#sparks")].some(c => c.getContext("2d").getImageData(0, 0, c.width, c.height).data.some(Boolean))`
	if browsertest.Eval[bool](p.Page, lit) {
		t.Error("a spark before the first broadcast")
	}
	// A loaded machine can miss a flash, so the test steps until it has seen one.
	for steps := 0; !browsertest.Eval[bool](p.Page, lit); steps++ {
		if steps == 200 {
			t.Fatal("no spark in 200 steps")
		}
		p.Press("s")
		time.Sleep(30 * time.Millisecond)
	}
	p.Wait("!" + lit)
}

func TestPageShowsNamesAsText(t *testing.T) {
	const name, agent = "<script>window.ran = 1</script>", "<script>"
	d := serve(t, load(t, fmt.Sprintf(`{name: %q, duration: 2, model: {preset: single-integrator},
		graph: {edges: [[%q, "<img src=x>"]]}, leader: "<img src=x>"}`, name, agent)))
	p := open(t, d)
	p.Press("sc")
	for selector, text := range map[string]string{
		"#name": name, "title": name, "#agent-name": agent, "#rows": agent, "#faults": "crash " + agent,
		"#latest": agent, "#weights-legend": agent, "#link": "<img src=x>", "#about": "<img src=x>",
	} {
		p.shows(selector, text)
	}
	if browsertest.Eval[bool](p.Page, `"ran" in window || document.body.querySelectorAll("script, img").length !== 1`) {
		t.Error("a name became an element")
	}
	policy := browsertest.Eval[string](p.Page, `fetch("/").then(response => response.headers.get("Content-Security-Policy"))`)
	if !strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
}

func TestPageHoldsTwoThousandAgents(t *testing.T) {
	d := serve(t, torus(t, 2000, "duration=0.5"))
	p := open(t, d)
	p.Click("#play")
	d.await(func(f *frame) bool { return f.State == "finished" }) // long under the race detector
	p.shows("#verdict", "Finished without converging")
	counts := agentsCSV(t, d.get("scenario.yaml"))
	p.focus("#scroller")
	p.Press(kb.End)
	p.shows("#agent-name", "Agent 2000")
	if got := p.table(); len(got) > 40 || len(got) < 5 || !slices.Equal(got, counts[2000-len(got):]) {
		t.Errorf("the end of the table is %v", got)
	}
	p.focus("#find")
	p.Press("1234" + kb.Enter)
	p.shows("#agent-name", "Agent 1234")
	if got := p.table(); !slices.Equal(got, counts[1233:1234]) {
		t.Errorf("found %v", got)
	}
}

func TestPageTellsOfDivergenceAndFollowsANewServer(t *testing.T) {
	first := serve(t, load(t, "paper", "protocol.trigger=periodic", "protocol.period=0.5"))
	p := open(t, first)
	p.Click("#play")
	p.shows("#verdict", "Diverged: the state of agent")
	p.Screenshot("diverged")
	first.stop()
	p.shows("#state", "disconnected")

	serveWith(t, load(t, "{name: alone, duration: 1, model: {preset: single-integrator}, graph: {agents: 1, edges: []}}"),
		Access{Address: strings.Trim(strings.TrimPrefix(first.url, "http:"), "/")})
	browsertest.Run(p.Page, "awaiting the reload", chromedp.WaitReady(chromedp.CSS("#link[hidden]")))
	p.shows("#name", "alone")
	p.Click("#play")
	p.shows("#verdict", "Finished and converged")
	p.Screenshot("alone")
	p.Navigate("about:blank") // the second server stops before the browser
	for _, text := range p.TakeErrors() {
		if !strings.Contains(text, "net::ERR_") { // the browser's own note of the outage
			t.Error(text)
		}
	}
}
