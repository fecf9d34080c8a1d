package tree

import (
	"fmt"
	"strings"
)

// The limits on a document. The first two bound what the YAML library has to
// read, so that it is done within a second, before the others can be checked.
const (
	// MaxStructure is the most bytes that may lie outside long lists.
	MaxStructure = 4 << 20
	// MaxMarks is the most punctuation that may lie outside them.
	MaxMarks = 300_000
	// MaxDepth is how deeply collections may nest.
	MaxDepth = 16
	// MaxAliased is the most values that aliases may add.
	MaxAliased = 1_000_000
)

const structureCure = "outside plain lists of values or rows; put large matrices and graphs in files of their own, " +
	"named by {file: ...}, and merge entries that differ only in their agents or edges"

// CheckSize returns the error that [Parse] would if a text is too large for it.
func CheckSize(text string) *Error {
	_, err := liftable(text)
	return err
}

// liftable returns the runs of a text, if the rest is within the limits.
func liftable(text string) ([]run, *Error) {
	runs, ok := findRuns(text, shortestRun, MaxStructure)
	if !ok {
		return nil, tooManyBytes()
	}
	if strings.Contains(text, marker) {
		runs = nil
	}
	return runs, checkStructure(text, runs)
}

// checkStructure applies the limits to the text between the runs.
func checkStructure(text string, runs []run) *Error {
	size := len(text)
	for _, r := range runs {
		size -= r.end - r.start
	}
	if size > MaxStructure {
		return tooManyBytes()
	}
	for at, marks := 0, 0; at < len(text); at++ {
		if len(runs) > 0 && at == runs[0].start {
			at, runs = runs[0].end-1, runs[1:]
			marks++
		} else if isMark(text[at:]) {
			marks++
		}
		if marks > MaxMarks {
			return &Error{1 + strings.Count(text[:at], "\n"),
				fmt.Sprintf("more than the limit of %d commas, colons, dashes, brackets and comments lie %s", MaxMarks, structureCure)}
		}
	}
	return nil
}

// isMark says whether the text's first byte may bring about a value or a comment.
// It cannot tell what is quoted, and so may count too many.
func isMark(text string) bool {
	switch text[0] {
	case ',', ':', '[', '{', '?', '#':
		return true
	case '-':
		return len(text) == 1 || text[1] <= ' ' || text[1] > '~'
	default:
		return false
	}
}

func tooManyBytes() *Error {
	return &Error{Message: fmt.Sprintf("more than the limit of %d MiB lies %s", MaxStructure>>20, structureCure)}
}
