package report_test

import (
	"strconv"
	"strings"
	"testing"
)

func TestVCD(t *testing.T) {
	for _, c := range []struct {
		reason, example, timescale string
		want                       map[string]string
	}{
		{"whole times need no finer scale", "response", "1 s", map[string]string{
			"formula.P(1)_req": "0:0 1:1 2:0", "variables.id": "0:0 2:1", "P(1).wait": "0:0 2:1", "P(2).idle": "0:1",
		}},
		{"an instant takes one unit", "instant", "100 ms", map[string]string{"variables.p": "0:0 10:1 11:0", "variables.q": "0:0 10:1 20:0 21:1"}},
		{"the states of an instant take a unit each", "uppaal-possibly", "100 ms", map[string]string{"P(1).req": "0:0 1:1 2:0"}},
		{"durations are real times", "durations", "10 ms", map[string]string{"variables.term": "0:0 5:1", "variables.partitioned": "0:0 25:1"}},
		{"the loop has a wire", "drift", "10 ms", map[string]string{"run.loop": "0:0 100:1", "A.b": "0:0 100:1 125:0 200:1"}},
	} {
		var dump strings.Builder
		if err := examples[c.example].report(t).VCD(&dump); err != nil || !strings.Contains(dump.String(), "$timescale "+c.timescale+" $end") {
			t.Errorf("%s: got error %v and:\n%s", c.reason, err, &dump)
		}
		wires := readVCD(t, dump.String())
		for name, want := range c.want {
			if wires[name] != want {
				t.Errorf("%s: %s is %q, want %q", c.reason, name, wires[name], want)
			}
		}
	}
}

// readVCD reads a dump as a viewer does, word by word. It returns the changes of each wire, as
// "time:value" between spaces, and fails on anything that the format does not allow.
func readVCD(t *testing.T, dump string) map[string]string {
	t.Helper()
	header, body, ok := strings.Cut(dump, "$enddefinitions $end")
	if !ok {
		t.Fatalf("no end of definitions in:\n%s", dump)
	}
	paths, changes := readDefinitions(t, header), map[string]string{}
	now := int64(-1)
	for words := strings.Fields(body); len(words) > 0; words = words[1:] {
		value, code := words[0][:1], words[0][1:]
		switch value {
		case "#":
			next, err := strconv.ParseInt(code, 10, 64)
			if err != nil || next <= now {
				t.Fatalf("time goes from %d to %s in:\n%s", now, code, dump)
			}
			now = next
			continue
		case "b":
			number, err := strconv.ParseUint(code, 2, 64)
			if err != nil {
				t.Fatal(err)
			}
			value, code, words = strconv.FormatInt(int64(number), 10), words[1], words[1:]
		}
		path := paths[code]
		if path == "" || changes[path] == "" && now != 0 {
			t.Fatalf("%s is not declared, or has no value at the start, in:\n%s", code, dump)
		}
		changes[path] = strings.TrimSpace(changes[path] + " " + strconv.FormatInt(now, 10) + ":" + value)
	}
	return changes
}

func readDefinitions(t *testing.T, header string) map[string]string {
	t.Helper()
	paths := map[string]string{}
	var scopes []string
	for command := range strings.SplitSeq(header, "$end") {
		switch words := strings.Fields(command); {
		case len(words) == 0:
		case strings.Count(command, "$") != 1:
			t.Fatalf("a keyword is astray in %q", command)
		case words[0] == "$scope" && len(words) == 3:
			scopes = append(scopes, words[2])
		case words[0] == "$upscope":
			scopes = scopes[:len(scopes)-1]
		case words[0] == "$var" && len(words) == 5:
			paths[words[3]] = strings.Join(scopes[1:], ".") + "." + words[4]
		case words[0] != "$comment" && words[0] != "$version" && words[0] != "$timescale":
			t.Fatalf("cannot read %q", command)
		}
	}
	return paths
}
