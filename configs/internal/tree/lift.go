package tree

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// A run is a stretch of list items that are single values or flat rows of them,
// each followed by a further item. Before the YAML library sees a text, every
// long run is replaced by one marker. The scanner knows nothing of quotes or
// comments around a run, so a run counts only if the library then finds its
// marker as an item of a list.
type run struct {
	start, end int // in the text
	layout     layout
	count      int
	line       int
}

// layout is the indentation of a run's dashes, or flow for a run in brackets.
type layout int32

const (
	flow layout = -1
	// shortestRun is the length in bytes below which a run is left in place.
	shortestRun = 128
	marker      = "tacit_run_"
)

// findRuns returns the runs of at least shortest bytes, in linear time. It gives
// up, with ok false, once more than limit bytes lie outside them.
func findRuns(text string, shortest, limit int) (runs []run, ok bool) {
	s := scanner{text: text}
	line, counted, inside := 1, 0, 0
	for at := 0; at < len(text); {
		if at-inside > limit {
			return nil, false
		}
		r := s.runAt(at)
		if r.end-r.start >= shortest {
			line += strings.Count(text[counted:r.start], "\n")
			r.line, counted = line, r.start
			inside += r.end - r.start
			runs = append(runs, r)
		}
		at = max(r.end, at+1)
	}
	return runs, len(text)-inside <= limit
}

// withMarkers returns the text with each run replaced by its marker and by as
// many line breaks as it had.
func withMarkers(text string, runs []run) string {
	var out strings.Builder
	from := 0
	for i, r := range runs {
		out.WriteString(text[from:r.start])
		if r.layout == flow {
			out.WriteString(marker + strconv.Itoa(i) + ", ")
		} else {
			out.WriteString(strings.Repeat(" ", int(r.layout)) + "- " + marker + strconv.Itoa(i))
		}
		out.WriteString(strings.Repeat("\n", strings.Count(text[r.start:r.end], "\n")))
		if r.layout == flow {
			out.WriteByte(' ')
		}
		from = r.end
	}
	out.WriteString(text[from:])
	return out.String()
}

// walk yields the items of a lifted node, numbered from first, in reused memory.
func (n *Node) walk(first int, yield func(int, *Node) bool) bool {
	s := scanner{text: n.Text, keep: true, line: n.Line}
	item := new(Node)
	var cells []*Node
	for index := first; index < first+n.count; index++ {
		s.cells = s.cells[:0]
		s.item(n.layout)
		for len(cells) < len(s.cells) {
			cells = append(cells, &Node{Source: n.Source, parent: item, index: len(cells)})
		}
		*item = Node{Source: n.Source, Line: s.itemLine, parent: n.parent, index: index}
		if s.row {
			item.Kind, item.children = List, cells[:len(s.cells)]
			for i, c := range s.cells {
				cells[i].Text, cells[i].Quoted, cells[i].Line = c.text, c.quoted, c.line
			}
		} else {
			item.Text, item.Quoted = s.cells[0].text, s.cells[0].quoted
		}
		if !yield(index, item) {
			return false
		}
	}
	return true
}

// widestRow is the most cells of a row in a run. A wider one is a run itself.
const widestRow = 1024

// scanner reads the items of runs.
type scanner struct {
	text     string
	at, line int

	keep     bool // whether to fill cells
	cells    []cell
	row      bool // the last item was a row
	itemLine int
}

type cell struct {
	text   string
	quoted bool
	line   int
}

// runAt returns the run, perhaps empty, that starts at a line's beginning or
// after a bracket or comma.
func (s *scanner) runAt(at int) run {
	r := run{start: at, end: at, layout: flow}
	s.at = at
	switch {
	case at == 0 || s.text[at-1] == '\n':
		s.spaces()
		r.layout = layout(s.at - at)
		s.at = at
	case s.text[at-1] != '[' && s.text[at-1] != ',':
		return r
	}
	for s.item(r.layout) && (r.layout == flow || s.dashAhead(int(r.layout))) {
		r.end = s.at
		r.count++
	}
	return r
}

// item reads an item with the comma or line break that ends it.
func (s *scanner) item(l layout) bool {
	if l == flow {
		s.gap()
		if !s.value() {
			return false
		}
		s.gap()
		return s.take(',')
	}
	if !s.dash(int(l)) {
		return false
	}
	if !s.dash(0) {
		return s.value() && s.lineEnd()
	}
	s.row, s.itemLine = true, s.line
	for width := 0; width < widestRow && s.cell() && s.lineEnd(); width++ {
		if !s.dash(int(l) + len("- ")) {
			return true
		}
	}
	return false
}

// value reads a cell, or a row of cells in brackets.
func (s *scanner) value() bool {
	s.itemLine = s.line
	if s.row = s.take('['); !s.row {
		return s.cell()
	}
	for range widestRow {
		s.gap()
		if !s.cell() {
			return false
		}
		s.gap()
		if !s.take(',') {
			return s.take(']')
		}
	}
	return false
}

// cell reads a word, a number or a text in double quotes.
func (s *scanner) cell() bool {
	start := s.at
	if s.take('"') {
		return s.quoted(start)
	}
	for s.at < len(s.text) && plain[s.text[s.at]] {
		s.at++
	}
	word := s.text[start:s.at]
	if word == "" || word == "-" || strings.HasPrefix(word, "---") || strings.HasPrefix(word, "...") {
		return false
	}
	if s.keep {
		s.cells = append(s.cells, cell{word, false, s.line})
	}
	return true
}

var plain = func() (is [256]bool) {
	for _, c := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-" {
		is[c] = true
	}
	return is
}()

// quoted reads the rest of a printable text whose escapes mean in YAML what
// they mean in Go.
func (s *scanner) quoted(start int) bool {
	for !s.take('"') {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if r == utf8.RuneError || !strconv.IsPrint(r) {
			return false
		}
		s.at += size
		if r == '\\' {
			if s.at == len(s.text) || strings.IndexByte(`"\nrtuU`, s.text[s.at]) < 0 {
				return false
			}
			s.at++
		}
	}
	text, err := strconv.Unquote(s.text[start:s.at])
	if err == nil && s.keep {
		s.cells = append(s.cells, cell{text, true, s.line})
	}
	return err == nil
}

// dashAhead reports whether a dash and a space follow after exactly indent spaces.
func (s *scanner) dashAhead(indent int) bool {
	rest := s.text[s.at:]
	return len(rest) > indent && strings.HasPrefix(rest[indent:], "- ") && strings.TrimLeft(rest[:indent], " ") == ""
}

func (s *scanner) dash(indent int) bool {
	found := s.dashAhead(indent)
	if found {
		s.at += indent + len("- ")
	}
	return found
}

// lineEnd reads to the start of the next line, past spaces and a comment.
func (s *scanner) lineEnd() bool {
	start := s.at
	s.spaces()
	if s.at > start && s.take('#') {
		for s.at < len(s.text) && s.text[s.at] >= ' ' && s.text[s.at] <= '~' {
			s.at++
		}
	}
	s.line++
	return s.take('\n')
}

func (s *scanner) take(c byte) bool {
	found := s.at < len(s.text) && s.text[s.at] == c
	if found {
		s.at++
	}
	return found
}

func (s *scanner) spaces() {
	for s.at < len(s.text) && s.text[s.at] == ' ' {
		s.at++
	}
}

// gap skips white space, line breaks included.
func (s *scanner) gap() {
	for ; s.at < len(s.text); s.at++ {
		switch s.text[s.at] {
		case '\n':
			s.line++
		case ' ', '\t':
		default:
			return
		}
	}
}
