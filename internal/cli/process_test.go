package cli

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// runInto runs "tacit run" as a process, with some more environment, requires
// that it succeeds, and returns its new run folder.
func runInto(t *testing.T, env []string, args ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "run")
	cmd := exec.CommandContext(t.Context(), "tacit", append([]string{"run", "--out", dir}, args...)...)
	cmd.Env = append(os.Environ(), env...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
	}
	return dir
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// csvRow holds a row's fields by the names of their columns.
type csvRow map[string]string

// number returns a field as a number, or NaN if it is none.
func (r csvRow) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// csvRecords reads a table as a user's program would, with none of Tacit's code.
func csvRecords(t *testing.T, path string) [][]string {
	t.Helper()
	text := fileText(t, path)
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !strings.HasSuffix(text, "\n") {
		t.Fatalf("%s does not hold whole rows: %v", path, err)
	}
	return records
}

func csvRows(t *testing.T, path string) []csvRow {
	t.Helper()
	records := csvRecords(t, path)
	rows := make([]csvRow, len(records)-1)
	for i := range rows {
		rows[i] = csvRow{}
		for k, column := range records[0] {
			rows[i][column] = records[i+1][k]
		}
	}
	return rows
}
