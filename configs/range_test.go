package configs

import (
	"strings"
	"testing"
)

func TestWhatTheEngineCannotResolveIsRefused(t *testing.T) {
	for override, want := range map[string]string{
		"protocol.nu=1e15":                                                     "protocol.nu: it is 1e+15 per second",
		"protocol={kappa: 1e6, rho: 1e6}":                                      "protocol.rho: kappa·rho is 1e+12 per second",
		"model={A: -1e13, B: 1}":                                               "model.A: its fastest mode is 1e+13 per second",
		"initial.uniform=[-1e70, 1e70]":                                        "rescale the states",
		"model={A: [[0,1e12],[0,0]], B: [0,1]}":                                "", // large, but not fast
		"disturbances=[{kind: sine, agents: all, amplitude: 1, omega: -1e12}]": "omega: it is -1e+12 per second",
	} {
		_, err := Load("paper", override)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", override, err, want)
		}
	}
}
