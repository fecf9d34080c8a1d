package cli

import (
	"io"
	"testing"
)

// BenchmarkRunPaper is all of "tacit run paper --no-report" but the start of the process.
func BenchmarkRunPaper(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if exit := Execute(b.Context(), []string{"run", "paper", "--no-report", "--out", b.TempDir()}, io.Discard, io.Discard); exit != exitOK {
			b.Fatalf("exit status %d", exit)
		}
	}
}
