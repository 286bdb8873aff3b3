package bubble

import (
	"path"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// Only a dump of the stacks says which goroutines a bubble has. Each starts like this:
//
//	goroutine 9 [chan receive (durable), synctest bubble 4]:
var header = regexp.MustCompile(`^goroutine \d+ [^\[]*\[([^,\](]*)[^\n]*synctest bubble (\d+)`)

// ownBubble returns the number of the caller's bubble.
func ownBubble() string {
	match := header.FindStringSubmatch(string(debug.Stack()))
	if match == nil {
		return ""
	}
	return match[2]
}

// goroutines describes those of a bubble that run the user's code, each kind once.
func goroutines(bubble string) (stacks []string) {
	dump := make([]byte, 1<<14)
	size := runtime.Stack(dump, true)
	for size == len(dump) {
		dump = make([]byte, 4*size)
		size = runtime.Stack(dump, true)
	}
	for stack := range strings.SplitSeq(string(dump[:size]), "\n\n") {
		match := header.FindStringSubmatch(stack)
		if match == nil || match[2] != bubble {
			continue
		}
		if frames := brief(stack); frames != "" {
			stacks = append(stacks, "["+strings.TrimSpace(match[1])+"]\n"+frames)
		}
	}
	slices.Sort(stacks)
	return slices.Compact(stacks)
}

// machinery matches the functions that are nobody's fault.
var machinery = regexp.MustCompile(`^(created by )?(panic|runtime[./]|internal/|testing[./]|[^ ]*/internal/monitor/(bubble|drive)\.|[^ ]*/go-tatest/tatest\.)`)

// brief returns the user's frames of a stack, a line each, without what differs from run to run.
func brief(stack string) string {
	const most = 12
	var frames []string
	lines := strings.Split(strings.TrimSpace(stack), "\n")
	for i := 1; i+1 < len(lines) && len(frames) < most; i++ {
		function, place := lines[i], lines[i+1]
		if !strings.HasPrefix(place, "\t") || machinery.MatchString(function) {
			continue
		}
		function, _, _ = strings.Cut(function, " in goroutine ")
		if strings.HasSuffix(function, ")") {
			function = function[:strings.LastIndex(function, "(")]
		}
		function, isCreator := strings.CutPrefix(function, "created by ")
		place, _, _ = strings.Cut(strings.TrimSpace(place), " +0x")
		frame := path.Base(function) + " (" + path.Base(place) + ")"
		if isCreator {
			frame = "started by " + frame
		}
		frames = append(frames, frame)
	}
	return strings.Join(frames, "\n")
}
