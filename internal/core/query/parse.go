package query

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// ParseSemantics reads the name of a semantics.
func ParseSemantics(name string) (model.Semantics, error) {
	return Choose("semantics", name, model.Simultaneous, model.Interleaved)
}

// ParseEdges reads the name of a setting for edges.
func ParseEdges(name string) (model.Edge, error) {
	return Choose("edges", name, model.LeftClosed, model.RightClosed, model.Unrestricted)
}

// ParseLiveness reads the names of liveness conditions, or "none". A name may be several with
// commas between them.
func ParseLiveness(names []string) ([]model.Liveness, error) {
	const none = "none"
	all := []model.Liveness{model.WeakTransition, model.StrongTransition, model.WeakGuard, model.StrongGuard}
	choices := append(spellings(all), none)
	conditions, hasNone := []model.Liveness{}, false
	for _, list := range names {
		for name := range strings.SplitSeq(list, ",") {
			choice, err := Choose("liveness", name, choices...)
			if err != nil {
				return nil, err
			}
			if choice == none {
				hasNone = true
			} else if condition := all[slices.Index(choices, choice)]; !slices.Contains(conditions, condition) {
				conditions = append(conditions, condition)
			}
		}
	}
	if hasNone && len(conditions) > 0 {
		return nil, errors.New(`liveness "none" contradicts the other conditions; keep one or the other`)
	}
	return conditions, nil
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "", "‐", "", "‑", "", "–", "")

// Choose returns the choice that prints as name, whatever its case and however its words are joined.
// Its error says that there is no such `what`.
func Choose[T any](what, name string, choices ...T) (T, error) {
	names := spellings(choices)
	for i, spelling := range names {
		if strings.EqualFold(separators.Replace(spelling), separators.Replace(name)) {
			return choices[i], nil
		}
	}
	cure := source.Suggest(name, names)
	if last := len(names) - 1; cure == "" {
		cure = "; use " + strings.Join(names[:last], ", ") + " or " + names[last]
	}
	var zero T
	return zero, fmt.Errorf("unknown %s %q%s", what, name, cure)
}

func spellings[T any](choices []T) []string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = fmt.Sprint(choice)
	}
	return names
}

// ConstantValue is what a constant can be set to from Go. A string is an expression.
type ConstantValue interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 |
		~float32 | ~float64 | ~bool | ~string
}

// ConstantText writes value as an expression. A time.Duration keeps its unit, and a float stays
// a decimal, so that it divides exactly.
func ConstantText[V ConstantValue](value V) string {
	if duration, ok := any(value).(time.Duration); ok {
		return duration.String()
	}
	// Reflection sees past a String method, such as an enum's.
	switch v := reflect.ValueOf(value); {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		text := strconv.FormatFloat(v.Float(), 'f', -1, v.Type().Bits())
		if strings.Trim(text, "-0123456789") == "" {
			text += ".0"
		}
		return text
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	default:
		return v.String()
	}
}
