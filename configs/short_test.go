package configs

import (
	"strings"
	"testing"
)

func TestShortFaults(t *testing.T) {
	const named = `graph={kind: complete, agents: [a, b-c, a-b, c, "x:y,z@", all]}`
	for short, long := range map[string]string{
		"crash:a@5..8":                   "{kind: crash, agents: [a], from: 5, until: 8}",
		"Crash: a, c @ 50ms":             "{kind: crash, agents: [a, c], from: 0.05}",
		"crash:all":                      "{kind: crash, agents: all, from: 0}",
		`crash:"all"@..2`:                "{kind: crash, agents: [all], from: 0, until: 2}",
		`crash:"x:y,z@"@1..`:             `{kind: crash, agents: ["x:y,z@"], from: 1}`,
		"link-down:c-a,b-c-c@0.5..1e0":   "{kind: link-down, edges: [[a, c], [b-c, c]], from: 0.5, until: 1}",
		`link-down:"a-b"-c@1`:            "{kind: link-down, edges: [[a-b, c]], from: 1}",
		"partition:a,c/a-b|b-c@2..6":     "{kind: partition, groups: [[a, c], [a-b], [b-c]], from: 2, until: 6}",
		"jam:a:duty=0.5:period=1@0..9":   "{kind: jam, agents: [a], period: 1, duty: 0.5, until: 9}",
		"jam:a:200ms:0.5":                "{kind: jam, agents: [a], period: 0.2, duty: 0.5}",
		"lie:c:offset=[1,-2]@2":          "{kind: lie, agents: [c], offset: [1, -2], from: 2}",
		"actuator:c:0@2":                 "{kind: actuator, agents: [c], effectiveness: 0, from: 2}",
		"sensor:c:bias=0.5,0@2":          "{kind: sensor, agents: [c], bias: [0.5, 0], from: 2}",
		"network:loss=0.3:delay=50ms@2":  "{kind: network, loss: 0.3, delay: 0.05, from: 2}",
		"network:a-c:jitter=1@2..never":  "{kind: network, edges: [[a, c]], jitter: 1, from: 2}",
		"network:all:duplicate=1@2..2.5": "{kind: network, duplicate: 1, from: 2, until: 2.5}",
	} {
		s := mustParse(t, small, named)
		if err := s.AddFault(short); err != nil {
			t.Errorf("%s: %v", short, err)
			continue
		}
		requireSame(t, s, mustParse(t, small, named, "faults.0="+long))
	}
	_, err := mustParse(t, small, named).ParseFault("link-down:a-b-c@1")
	requireOnly(t, err, "put double quotes around a name")
}

func TestWrongShortFaults(t *testing.T) {
	s := mustLoad(t, "paper")
	for short, want := range map[string]string{
		"":                     "use link-down, partition",
		"crush:1@1":            "did you mean crash?",
		"crash@1":              "as in crash:3@5..8",
		"crash:1@2@3":          "at most one @",
		"crash:9@1":            `fault crash:9@1: agents.0: there is no agent "9"`,
		"crash:1@":             "FROM..UNTIL",
		"crash:1@5-8":          "FROM..UNTIL",
		"crash:1@1...5":        "FROM..UNTIL",
		"crash:1@8..5":         "before the fault starts",
		"crash:1:duty=1":       "does not take",
		"link-down:1-5@1":      "never has the edge [1, 5]",
		"link-down:1@1":        "joined by a hyphen",
		"partition:1,2/2,3":    "agent 2 a second time",
		"jam:2@1":              "needs its period and duty",
		"jam:2:duty=1:duty=0":  "given twice",
		"lie:3:1,0":            "one per state, so 3",
		"actuator:1:0,5":       "decimals with a point",
		"network:all:loss=1.5": "from 0 to 1",
		"network:all:0.5":      "needs its name",
	} {
		if _, err := s.ParseFault(short); err == nil || !strings.Contains(mistakesOf(t, err)[0]+err.Error(), want) {
			t.Errorf("%q: got %v, want %q", short, err, want)
		}
	}
}

func TestEveryKindHasAShortExample(t *testing.T) {
	s := mustLoad(t, "paper")
	for _, kind := range faultKinds {
		if f, err := s.ParseFault(shortExamples[kind]); err != nil || f.Kind != kind {
			t.Errorf("%s: got %v, %v", kind, f.Kind, err)
		}
	}
	if err := s.AddFault("crash:1@20"); err != nil || len(s.Warnings) != 1 {
		t.Errorf("a fault after the end gives %v and %q", err, s.Warnings)
	}
}
