package configs

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed examples/*.yaml
var exampleFiles embed.FS

// Example is a built-in scenario.
type Example struct {
	Name        string
	Description string // one line
	Text        string // commented YAML
}

// Examples returns the built-in scenarios in the order of their names.
func Examples() []Example {
	var examples []Example
	for _, name := range exampleNames() {
		example, _ := FindExample(name)
		examples = append(examples, example)
	}
	return examples
}

// FindExample returns the built-in scenario of a name, in any letter case.
func FindExample(name string) (Example, bool) {
	name = strings.ToLower(name)
	text, err := exampleFiles.ReadFile("examples/" + name + ".yaml")
	if err != nil {
		return Example{}, false
	}
	first, _, _ := strings.Cut(string(text), "\n")
	return Example{Name: name, Description: strings.Trim(first, "# \r"), Text: string(text)}, true
}

func exampleNames() []string {
	names, _ := fs.Glob(exampleFiles, "examples/*.yaml") // fails only on a malformed pattern
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	slices.Sort(names)
	return names
}
