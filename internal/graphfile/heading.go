package graphfile

import (
	"slices"
	"strings"

	"github.com/tacit-swarm/tacit/internal/textfile"
)

// heading is what stands above the edges of a list.
type heading struct {
	columns
	rows   int  // how many rows are titles, header or units
	header bool // one of them is a header
	named  bool // its names leave no doubt that this is an edge list
}

// maxHeading is the most rows that may stand above the edges.
const maxHeading = 20

func isWord(cell string) bool { return cell != "" && !textfile.Numeric(cell) }

// findHeading tells titles and a header from edges between named agents. A row
// is an edge if one of its names comes again below.
func (r reader) findHeading(table textfile.Table, head []textfile.Row) (heading, error) {
	h := heading{columns: unnamedColumns}
	top := head[:min(len(head), maxHeading)]
	recurs := recurring(table)
	width := len(head[len(head)-1].Cells)
	numbered := !isWord(cell(head[len(head)-1], 0)) && !isWord(cell(head[len(head)-1], 1))
	if r.Header != nil && !*r.Header {
		for h.rows < len(top)-1 && len(top[h.rows].Cells) == 1 && isWord(top[h.rows].Cells[0]) {
			h.rows++
		}
		return h, nil
	}
	var doubtful *textfile.Row
	for i, row := range top {
		c, found, sure := namedColumns(row.Cells)
		if found && !recurs(cell(row, c.from)) && !recurs(cell(row, c.to)) && (sure || numbered || r.Header != nil) {
			h = heading{columns: c, rows: i + 1, header: true, named: sure}
			for h.rows < len(top)-1 && isUnits(top[h.rows], c, recurs, head[len(head)-1]) {
				h.rows++
			}
			return h, nil
		}
		first, second := cell(row, 0), cell(row, 1)
		if first == "" && second == "0" && cell(row, 2) == "1" { // pandas, with its index
			return heading{columns: columns{1, 2, 3, -1}, rows: i + 1, header: true}, nil
		}
		if i == len(head)-1 || textfile.Numeric(first) || recurs(first) || (isWord(second) && recurs(second)) {
			break
		}
		switch {
		case len(row.Cells) == 1 || (table.Separator == textfile.Blanks && isProse(row, width)):
			h.rows, doubtful = i+1, nil
		case textfile.Numeric(second): // an edge such as base,1, unless a header follows
		case numbered || r.Header != nil || first == "":
			h.rows, doubtful = i+1, nil
			if len(row.Cells) >= width {
				h.columns, h.header = guessedColumns(row.Cells, width), true
			}
		case h.rows == i:
			doubtful = &top[i]
		}
		if h.header && !numbered {
			break
		}
	}
	if r.Header != nil && !h.header && h.rows < len(head) {
		h.rows, h.header = h.rows+1, true
	}
	if doubtful != nil {
		return h, r.Errorf(doubtful.Line, "add header: true if it names the columns, or header: false if it is an edge",
			"%s may be a header, since neither name comes again", textfile.Quote(strings.Join(doubtful.Cells, " ")))
	}
	return h, nil
}

// isProse reports whether a row that was split at blanks is a sentence.
func isProse(row textfile.Row, width int) bool {
	return len(row.Cells) != width && len(row.Cells) > 2 && isWord(row.Cells[1]) && !strings.HasPrefix(row.Cells[2], "{") ||
		strings.HasSuffix(row.Cells[0], ":")
}

// isUnits reports whether a row under the header holds units or remarks.
func isUnits(row textfile.Row, c columns, recurs func(string) bool, last textfile.Row) bool {
	numbered := textfile.Numeric(cell(last, c.from)) && textfile.Numeric(cell(last, c.to))
	return !slices.ContainsFunc([]string{cell(row, c.from), cell(row, c.to)}, func(end string) bool {
		unit := end == "" || end == "-" || (isWord(end) && !recurs(end) && (numbered || strings.ContainsAny(end[:1], "([")))
		return !unit
	}) && (numbered || !textfile.Numeric(cell(row, c.weight))) && !strings.HasPrefix(cell(row, 2), "{") && !strings.Contains(cell(row, c.from), ",")
}

// recurring returns a test of whether a word stands in more than one
// row of the table.
func recurring(table textfile.Table) func(string) bool {
	const ends = 4 // the cells of a row that may be its two ends
	known := make(map[string]bool)
	return func(word string) bool {
		if result, ok := known[word]; ok || word == "" {
			return result
		}
		// Most words of a heading are nowhere else, which a plain search shows.
		rows := 0
		if first := strings.Index(table.Text, word); first < 0 || strings.Contains(table.Text[first+len(word):], word) {
			for row := range table.Rows() {
				if slices.Contains(row.Cells[:min(len(row.Cells), ends)], word) {
					if rows++; rows == 2 {
						break
					}
				}
			}
		}
		known[word] = rows == 2
		return rows == 2
	}
}
