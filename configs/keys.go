package configs

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/tacit-swarm/tacit/configs/internal/tree"
)

// keys lists the keys of every kind of section of a scenario file. The JSON
// Schema has a definition of the same name for each.
var keys = map[string][]string{
	"scenario": {
		"version", "name", "duration", "seed", "model", "graph", "leader", "protocol", "initial", "formation",
		"switching", "disturbances", "network", "faults", "defences", "output", "limits", "convergence", "$schema",
	},
	"model":       {"preset", "dims", "A", "B", "C", "position"},
	"matrix":      {"file", "header", "decimal"},
	"graph":       slices.Concat([]string{"agents", "edges", "kind", "file"}, generatorKeys, graphFileKeys),
	"protocol":    slices.Concat([]string{"feedback", "trigger", "period", "delta", "mu", "nu"}, couplingKeys, []string{"edges"}),
	"coupling":    slices.Concat([]string{"edge", "edges"}, couplingKeys),
	"initial":     {"uniform", "states", "observer"},
	"formation":   {"offsets", "shape", "spacing"},
	"switch":      slices.Concat([]string{"at", "edges", "file"}, graphFileKeys),
	"disturbance": {"kind", "agents", "amplitude", "omega", "phase", "hold"},
	"network":     slices.Concat(channelKeys, []string{"links"}),
	"link":        slices.Concat([]string{"edge", "edges"}, channelKeys),
	"burst":       {"enter", "exit"},
	"fault": {
		"kind", "from", "until", "agents", "edges", "groups", "period", "duty", "offset", "effectiveness", "bias",
		"delay", "jitter", "loss", "duplicate",
	},
	"defences":    {"retransmit", "heartbeat", "timeout"},
	"retransmit":  {"after", "tries"},
	"output":      {"sample", "record"},
	"limits":      {"event_rate", "growth"},
	"convergence": {"relative", "absolute"},
}

var (
	generatorKeys = []string{"rows", "columns", "degree", "probability", "radius", "rewire"}
	graphFileKeys = []string{"format", "header", "directed"}
	couplingKeys  = []string{"kappa", "rho", "c0"}
	channelKeys   = []string{"delay", "jitter", "loss", "duplicate", "burst"}
)

// The keywords.
var (
	feedbacks        = []string{"state", "observer"}
	triggers         = []Trigger{Hybrid, TimeOnly, Periodic}
	records          = []Record{RecordFull, RecordEvents, RecordSummary}
	shapes           = []string{"circle", "grid", "line"}
	decimalMarks     = []string{"point", "comma"}
	disturbanceKinds = []DisturbanceKind{Sine, Constant, Noise}
	faultKinds       = []FaultKind{LinkDown, Partition, Jam, Crash, Lie, Actuator, Sensor, Degrade}
)

// disturbanceKeys and faultKeys list the keys that only some kinds take. The
// first of a fault's says what it strikes.
var (
	disturbanceKeys = map[DisturbanceKind][]string{Sine: {"omega", "phase"}, Constant: nil, Noise: {"hold"}}

	faultKeys = map[FaultKind][]string{
		LinkDown:  {"edges"},
		Partition: {"groups"},
		Jam:       {"agents", "period", "duty"},
		Crash:     {"agents"},
		Lie:       {"agents", "offset"},
		Actuator:  {"agents", "effectiveness"},
		Sensor:    {"agents", "bias"},
		Degrade:   {"edges", "delay", "jitter", "loss", "duplicate"},
	}
)

// homeOf returns the top-level section that has a key, or "".
func homeOf(key string) string {
	for _, section := range keys["scenario"] {
		if _, ok := match(key, keys[section]); ok {
			return section
		}
	}
	return ""
}

// match returns the choice that a word spells, whatever its case and hyphens.
func match[T ~string](word string, choices []T) (T, bool) {
	if at := slices.Index(choices, T(word)); at >= 0 {
		return choices[at], true
	}
	word = tree.Fold(word)
	for _, choice := range choices {
		if tree.Fold(string(choice)) == word {
			return choice, true
		}
	}
	return "", false
}

// nearest returns the choice most like a word, and whether it is so alike that
// the word is probably a slip for it.
func nearest[T ~string](word string, choices []T) (best T, alike bool) {
	word = tree.Fold(shorten(word))
	least := -1
	for _, choice := range choices {
		folded := tree.Fold(shorten(string(choice)))
		distance := levenshtein.ComputeDistance(word, folded)
		if min(len(word), len(folded)) >= 3 && (strings.Contains(folded, word) || strings.Contains(word, folded)) {
			distance = min(distance, 2)
		}
		if least < 0 || distance < least {
			best, least = choice, distance
		}
	}
	letters := utf8.RuneCountInString(word)
	return best, least >= 0 && 2*least <= letters && least <= max(2, letters/3)
}

// oneOf returns the cure for a word that is none of the choices.
func oneOf[T ~string](word string, choices []T) string {
	if best, alike := nearest(word, choices); alike {
		return "did you mean " + string(best) + "?"
	}
	return "use " + series(texts(choices), "or")
}

func texts[T ~string](words []T) []string {
	plain := make([]string, len(words))
	for i, word := range words {
		plain[i] = string(word)
	}
	return plain
}
