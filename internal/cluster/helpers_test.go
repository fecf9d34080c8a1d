package cluster_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tacit-swarm/tacit/internal/cli"
)

// asTacit, in the environment, makes the test binary the tacit command.
const asTacit = "TACIT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asTacit) != "" {
		os.Exit(cli.Main())
	}
	m.Run()
}

// forever bounds every wait, only so that a test which would hang says for what.
const forever = 2 * time.Minute

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(forever); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("still waiting for ", what)
		}
	}
}

// output is what a process has written so far.
type output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// process is a tacit command in an empty folder of its own. The test's end kills it.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr output
	ended          chan struct{}
	address        string // of a node
}

func start(t *testing.T, args ...string) *process {
	t.Helper()
	return startProgram(t, self(t), args...)
}

func self(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func startProgram(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...), t: t, ended: make(chan struct{})}
	p.Dir, p.Env, p.Stdout, p.Stderr = t.TempDir(), append(os.Environ(), asTacit+"=1"), &p.stdout, &p.stderr
	forking.RLock()
	defer forking.RUnlock()
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() {
		<-p.ended
		if log := p.stderr.String(); strings.Contains(log, "goroutine ") || strings.Contains(log, "DATA RACE") {
			t.Errorf("%v crashed or raced:\n%s", args, log)
		} else if t.Failed() {
			t.Logf("%v %s:\n%s", args, p.address, log)
		}
	})
	return p
}

func (p *process) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// exits waits for the process, and requires its status and words on standard error.
func (p *process) exits(status int, words ...string) *process {
	p.t.Helper()
	eventually(p.t, "the end of "+p.String(), func() bool { return !p.running() })
	if got := p.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v: exit status %d, want %d", p.Args[1:], got, status)
	}
	for _, word := range words {
		if !strings.Contains(p.stderr.String(), word) {
			p.t.Fatalf("%v does not say %q", p.Args[1:], word)
		}
	}
	return p
}

// await waits for something that a running process brings about.
func (p *process) await(what string, happened func() bool) {
	p.t.Helper()
	eventually(p.t, what, func() bool { return happened() || !p.running() })
	if !happened() {
		p.t.Fatalf("%v ended before %s", p.Args[1:], what)
	}
}

func (p *process) logs(text string) {
	p.t.Helper()
	p.await("the log says "+text, func() bool { return strings.Contains(p.stderr.String(), text) })
}

var nodeArgs = []string{"node", "--listen", "127.0.0.1:0", "--log-level", "info"}

func startNodes(t *testing.T, count int, flags ...string) []*process {
	t.Helper()
	var nodes []*process
	for range count {
		nodes = append(nodes, start(t, append(nodeArgs, flags...)...))
	}
	for _, node := range nodes {
		node.listens()
	}
	return nodes
}

func (p *process) listens() *process {
	p.t.Helper()
	p.await("the node listens", func() bool { return strings.HasSuffix(p.stdout.String(), "\n") })
	p.address = strings.TrimSpace(strings.TrimPrefix(p.stdout.String(), "listening on "))
	return p
}

// reserve returns an address at which nothing listens. Until the test ends, a
// process can have it by name, but none gets it as a free port: a connection
// that was accepted there holds it.
func reserve(t *testing.T) string {
	t.Helper()
	forking.Lock() // a child would keep the listener open
	defer forking.Unlock()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	near, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	far, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = near.Close(), far.Close() })
	return listener.Addr().String()
}

func on(nodes ...*process) string {
	var addresses []string
	for _, node := range nodes {
		addresses = append(addresses, node.address)
	}
	return "--nodes=" + strings.Join(addresses, ",")
}

// produce starts a run or a sweep whose results go to the folder out.
func produce(t *testing.T, args []string, flags ...string) *process {
	t.Helper()
	return start(t, append(append([]string{args[0], "--out=out", "--no-report"}, args[1:]...), flags...)...)
}

func (p *process) file(name string) []byte {
	text, _ := os.ReadFile(filepath.Join(p.Dir, "out", name))
	return text
}

func (p *process) tables() []string {
	paths, _ := filepath.Glob(filepath.Join(p.Dir, "out", "*.csv"))
	for i := range paths {
		paths[i] = filepath.Base(paths[i])
	}
	return paths
}

func (p *process) summary() map[string]any {
	p.t.Helper()
	var summary map[string]any
	if err := json.Unmarshal(p.file("summary.json"), &summary); err != nil {
		p.t.Fatal(err)
	}
	delete(summary, "wall_seconds")
	return summary
}

func (p *process) rows(table string) [][]string {
	p.t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(p.file(table))).ReadAll()
	if err != nil || !bytes.HasSuffix(p.file(table), []byte("\n")) {
		p.t.Fatalf("%s does not hold whole rows: %v", table, err)
	}
	return rows
}

// matches requires that two finished commands wrote the same results.
func (p *process) matches(want *process) {
	p.t.Helper()
	if !reflect.DeepEqual(p.tables(), want.tables()) || len(want.tables()) < 2 {
		p.t.Fatalf("the tables are %v, want %v", p.tables(), want.tables())
	}
	for _, table := range want.tables() {
		if !bytes.Equal(p.file(table), want.file(table)) {
			p.t.Errorf("%s differs from that of one process", table)
		}
	}
	if want.Args[1] == "run" && !reflect.DeepEqual(p.summary(), want.summary()) {
		p.t.Errorf("the summary is %v, want %v", p.summary(), want.summary())
	}
}

var shortRun = []string{"run", "paper", "--set=duration=2"}

// serves requires that the nodes do a run, and do it right.
func serves(t *testing.T, flags ...string) {
	t.Helper()
	here := produce(t, shortRun)
	produce(t, shortRun, flags...).exits(0).matches(here.exits(0))
}

var endlessRun = []string{"run", "paper", "--set=duration=100000", "--set=protocol={trigger: periodic, period: 0.1}", "--set=model={preset: single-integrator}"}

// getsGoing waits until a run has written some samples.
func (p *process) getsGoing() {
	p.t.Helper()
	p.await("rows in error.csv", func() bool { return bytes.Count(p.file("error.csv"), []byte("\n")) > 3 })
}

// writeProgram keeps other tests from forking meanwhile. A child would hold the
// file open for writing, and it could not be run.
func writeProgram(t *testing.T, path string, program []byte) {
	t.Helper()
	forking.Lock()
	defer forking.Unlock()
	if err := os.WriteFile(path, program, 0o700); err != nil {
		t.Fatal(err)
	}
}

var forking sync.RWMutex
