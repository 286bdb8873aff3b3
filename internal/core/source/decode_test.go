package source_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/gotatest/go-tatest/internal/core/source"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ reason, data, want string }{
		{"nothing", "", ""},
		{"UTF-8", "aé≤\n", "aé≤\n"},
		{"UTF-8 with a mark", "\xef\xbb\xbfaé", "aé"},
		{"UTF-16 from Windows", "\xff\xfea\x00\xe9\x00\r\x00\n\x00", "aé\n"},
		{"big-endian UTF-16", "\xfe\xff\x00a\x22\x64", "a≤"},
		{"UTF-16 without a mark", "a\x00\xe9\x00", "aé"},
		{"big-endian UTF-16 without a mark", "\x00a\x00\xe9", "aé"},
		{"UTF-32", "\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"big-endian UTF-32", "\x00\x00\xfe\xff\x00\x00\x00a", "a"},
		{"Latin-1", "caf\xe9 \xb5s", "café µs"},
		{"Windows-1252", "\x93a\x94", "“a”"},
		{"a line of Latin-1 pasted into UTF-8", "≤ \xe9", "≤ é"},
		{"every line end", "a\r\nb\rc\r\r\nd\n", "a\nb\nc\nd\n"},
		{"the end mark of DOS", "a\n\x1a", "a\n"},
	} {
		if got, err := source.Decode([]byte(c.data)); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.reason, got, err, c.want)
		}
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for data, want := range map[string]string{"PK\x03\x04\x00": "not text", "\xff\xfea\x00b": "middle of a character"} {
		if _, err := source.Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestWesternTextIsNotTakenForAnotherEncoding(t *testing.T) {
	for _, text := range []string{
		"päättää hääyö", "ação coração", "“à l’été” «é» „Übergröße“ ‘å’", "æøå", "5 µs ± 2°", "x\u00a0\u00a0\u00a0\u00a0y", "———— déjà… à…",
	} {
		data, err := charmap.Windows1252.NewEncoder().String(text)
		if garbled := source.Garbled("f", []byte(data+" 待機")); err != nil || len(garbled) > 0 {
			t.Errorf("%s: %v, %v", text, garbled, err)
		}
	}
}
