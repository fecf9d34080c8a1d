package tree

import (
	"fmt"
	"strings"
	"testing"
)

// dump writes every value with its path, line and quoting.
func dump(n *Node) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s@%d kind %d %q %v len %d\n", n.Path(), n.Line, n.Kind, n.Text, n.Quoted, n.Len())
	for _, item := range n.Items() {
		b.WriteString(dump(item))
	}
	return b.String()
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	n, err := Parse(&Source{}, text)
	if err != nil {
		t.Fatalf("line %d: %v", err.Line, err)
	}
	return n
}

// FuzzLifting holds the fast path to the YAML library: with even the shortest
// runs lifted, a text gives the values and lines that the library alone finds.
func FuzzLifting(f *testing.F) {
	for _, seed := range []string{
		"a: [[1, 2], [3, 4],\n  [5, 6]]\nb: 1\n",
		`{"a":[[1,2],[3,4],[5,6]],"b":["x","\u00e9\n","z"]}`,
		"a:\n- [1, 2]\n- [3, 4] # note\n# note\n- [5, x]\n- [7, {k: v}]\n- [9, 0]\nb: 2\n",
		"a:\n  - - 1\n    - 2\n  - - 3\n    - 4\n  - - 5\n    - [6]\n",
		"a:\n- 1\n- -2\n- null\n- k: v\n",
		"a: \"[[1, 2], [3, 4], [5, 6]]\"\nb: [1, 2, 3]\n",
		"a: |\n  - [1, 2]\n  - [3, 4]\n# [1, 2, 3]\nb: {p, q, r}\n",
		"a: 'x, \"y\", \"it's\", z'\n",
		"a: &e [[1, 2], [3, 4]]\nb: *e\nc: x, y, z\n",
		"[\n\t[\n\t\t1,\n\t\t2\n\t],\n\t[\n\t\t3\n\t]\n]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "\r") || strings.Contains(text, marker) {
			t.Skip()
		}
		want, err := parse(&Source{}, text, nil)
		runs, _ := findRuns(text, 1, MaxStructure)
		got, liftedErr := parse(&Source{}, text, runs)
		switch {
		case err != nil: // the scanner may take white space that the library would not
		case liftedErr != nil:
			t.Fatalf("refused only with lifting: %v", liftedErr)
		case dump(got) != dump(want):
			t.Fatalf("got\n%s\nwant\n%s", dump(got), dump(want))
		}
	})
}

func TestLongListsOfEveryLayoutPassTheLimitOnStructure(t *testing.T) {
	for name, layout := range map[string]struct{ open, item, end string }{
		"flow rows":   {"a: [", "[1, 2], ", "[3, 4]]"},
		"JSON":        {`{"a": [`, "\n  [\n    \"p\",\n    \"q\"\n  ],", `[3, 4]]}`},
		"block rows":  {"a:\n", "  - [1, 2]\n", "  - [3, 4]\n"},
		"block cells": {"a:\n", "- - 1\n  - 2\n", "- - 3\n  - 4\n"},
		"flat":        {"a: [", "12345, ", "[3, 4]]"},
	} {
		const items = 2000
		text := layout.open + strings.Repeat(layout.item, items) + layout.end
		if _, ok := findRuns(text, shortestRun, 100); !ok {
			t.Errorf("%s: more than 100 bytes are left to the library", name)
		}
		list := mustParse(t, text).Child("a")
		if last := list.Child(fmt.Sprint(items)).Child("1"); list.Len() != items+1 || last.Text != "4" || last.Path() != "a.2000.1" {
			t.Errorf("%s: %d items, ending in %s", name, list.Len(), dump(last))
		}
	}
}

func TestRefusals(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 10; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{laughs, 6, "aliases add more than the limit"},
		{"a: 1\nb: &b [*b]\n", 2, "inside the value that it names"},
		{"a: 1\nb: *nowhere\n", 2, "unknown anchor"},
		{strings.Repeat("[", 20) + strings.Repeat("]", 20), 1, "nest deeper"},
		{strings.Repeat("[", 50_000), 1, "stray brackets"},
		{strings.Repeat("a: b\n", MaxStructure/4), 0, "limit of 4 MiB"},
		{strings.Repeat("a: b\n", MaxMarks+9), MaxMarks + 1, "limit of 300000 commas"},
		{"a:\n" + strings.Repeat("-\n", MaxMarks), MaxMarks + 1, "limit of 300000 commas"},
		{"a: '[" + strings.Repeat("1, ", MaxMarks) + "]'", 1, "limit of 300000 commas"}, // a run that proves to be none
		{"a: 1\n---\nb: 2\n", 2, "second document"},
		{"a:\n\tb: 1\n  c: 2\n", 2, "indent with spaces"},
		{"a: 1\nb: [1, 2\nc: 3\n", 2, "close every ["},
		{"a:\n  b: 1\n  c:2\n  d: 3\n", 3, "space after the colon"},
		{"a: 1\nfile: \"C:\\models\\A.csv\"\n", 2, "Windows path"},
		{"a: [" + strings.Repeat("[1, 2],\n", 100) + "[1, 2]]\nb: c: d\n", 102, "holds a colon"},
	} {
		_, err := Parse(&Source{}, c.text)
		if err == nil || err.Line != c.line || !strings.Contains(err.Message, c.want) {
			t.Errorf("%.40q: got %#v, want line %d and %q", c.text, err, c.line, c.want)
		}
	}
}

func TestEquivalentTexts(t *testing.T) {
	for text, plain := range map[string]string{
		"{a: &x {p: 1, q: 2}, b: {<<: *x, Q: 3}}": "{a: {p: 1, q: 2}, b: {Q: 3, p: 1}}",
		"a: [[0. 1.] [-2. 3e-1]]":                 "a: [[0. 1.], [-2. 3e-1]]",
		"a: [0 1]' # note":                        `a: "[0 1]'"`,
		"a: [0 1; 2 3];":                          `a: "[0 1; 2 3]"`,
		`{"a": "\ud83d\ude80"}`:                   `{"a": "🚀"}`,
		"a:\n\t- b: 1\n\t\tc: 2":                  "a:\n  - b: 1\n    c: 2",
		"a:\n\u00a0\u00a0b:\u00a01":               "a:\n  b: 1",
		"{\n  // a note\n  \"a\": 1}":             "{\n\n a: 1}",
		"a: 1\n---\n":                             "a: 1",
	} {
		if got, want := dump(mustParse(t, text)), dump(mustParse(t, plain)); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestSetInsideALiftedList(t *testing.T) {
	rows := strings.Repeat("[1, 2], ", 50)
	root := mustParse(t, "a: ["+rows+"[3, 4], "+rows+"[5, 6]]")
	for path, value := range map[string]string{"A.50.1": "7", "a.+": "[8, 9]", "b.0.c": "1"} {
		if err := root.Set(strings.Split(path, "."), mustParse(t, value)); err != nil {
			t.Fatal(err)
		}
	}
	want := mustParse(t, "{a: ["+rows+"[3, 7], "+rows+"[5, 6], [8, 9]], b: [{c: 1}]}")
	if got := strings.ReplaceAll(dump(root), "@0", "@1"); got != dump(want) {
		t.Errorf("got\n%s", got)
	}
}
