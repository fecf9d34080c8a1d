package cli

import (
	"regexp"
	"testing"

	"github.com/tacit-swarm/tacit/configs"
)

func TestStartingScenarioIsValidWithEverySectionSwitchedOn(t *testing.T) {
	text := regexp.MustCompile(`(?m)^( *)#([a-z]|  [-a-z])`).ReplaceAllString(startingScenario, "$1$2")
	s, err := configs.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	if conditions := checkedConditions(s); len(conditions) != 8 || len(s.Warnings) > 0 {
		t.Errorf("got %q, with the warnings %q", conditions, s.Warnings)
	}
}
