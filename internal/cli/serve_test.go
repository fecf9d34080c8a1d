package cli

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// startServe runs tacit serve on a free port of loopback until the test ends,
// and returns its address as printed.
func startServe(t *testing.T, args ...string) string {
	t.Helper()
	ctx, interrupt := context.WithCancel(context.Background())
	output, stdout := io.Pipe()
	var stderr strings.Builder
	status := make(chan int)
	go func() {
		code := Execute(ctx, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...), stdout, &stderr)
		_ = stdout.Close()
		status <- code
	}()
	t.Cleanup(func() {
		interrupt()
		if code := <-status; code != exitOK || stderr.Len() > 0 {
			t.Errorf("after Ctrl-C: status %d, standard error %q", code, stderr.String())
		}
	})
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	_, url, _ := strings.Cut(line, " at ")
	return strings.TrimSpace(url)
}

// askServe posts a body, or gets the page if there is none.
func askServe(t *testing.T, url, body string) string {
	t.Helper()
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	request, _ := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := io.ReadAll(response.Body)
	if err := response.Body.Close(); err != nil || response.StatusCode != http.StatusOK {
		t.Fatalf("%s %s: %s %s %v", url, body, response.Status, text, err)
	}
	return string(text)
}

func TestServeDownloadRuns(t *testing.T) {
	url := startServe(t, "paper", "--paused", "--set", "duration=2", "--fault", "crash:2@1")
	askServe(t, url+"command", `{"do": "crash", "agent": 3}`)
	file := filepath.Join(t.TempDir(), "scenario.yaml")
	if err := os.WriteFile(file, []byte(askServe(t, url+"scenario.yaml", "")), 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	out := filepath.Join(t.TempDir(), "run")
	if code := Execute(t.Context(), []string{"run", file, "--out", out}, io.Discard, &stderr); code != exitOK {
		t.Fatalf("tacit run: status %d: %s", code, stderr.String())
	}
	events, err := os.ReadFile(filepath.Join(out, "events.csv"))
	if err != nil || !strings.Contains(string(events), ",4,start") || strings.Contains(string(events), ",3,") {
		t.Errorf("agent 3 crashed at 0 and should be silent; error %v, events:\n%s", err, events)
	}
}

func TestServeNamesABusyPort(t *testing.T) {
	address := strings.Trim(strings.TrimPrefix(startServe(t, "paper", "--paused"), "http:"), "/")
	var stderr strings.Builder
	code := Execute(t.Context(), []string{"serve", "paper", "--listen", address}, io.Discard, &stderr)
	if code != exitFailure || !strings.Contains(stderr.String(), address+": the port is in use") {
		t.Errorf("status %d, standard error %q", code, stderr.String())
	}
}

func TestServeKeepsItsTokenOffTheScreen(t *testing.T) {
	t.Setenv(tokenVariable, "sixteen-letters-or-more")
	if url := startServe(t, "paper", "--paused"); !strings.HasSuffix(url, "/?token=$TACIT_TOKEN") {
		t.Errorf("printed %q", url)
	}
}
