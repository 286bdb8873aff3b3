package abstraction

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// patience is how often a variable's range may grow before it counts as all of its declared one.
const patience = 8

// narrowed returns the network's variables, with ranges that hold just what is ever assigned to
// them. An int that bounds a clock would otherwise give that clock an LU bound of 32767.
func narrowed(net *model.Network) *model.Network {
	var assignments []model.Assign
	for e := range net.Expressions {
		model.Walk(e, func(e model.Expr) {
			if a, ok := e.(model.Assign); ok {
				assignments = append(assignments, a)
			}
		})
	}
	narrow := &model.Network{Variables: slices.Clone(net.Variables)}
	for id, v := range net.Variables {
		if v.Role == model.Stored {
			narrow.Variables[id].Min, narrow.Variables[id].Max = v.Initial, v.Initial
		}
	}
	for round, changed := 0, true; changed; round++ {
		changed = false
		for _, a := range assignments {
			values, _ := narrow.RangeOf(a.Value)
			first, span := model.Targets(a.Target)
			for id := first; id < first+model.VarID(span); id++ {
				grew := widen(&narrow.Variables[id], &net.Variables[id], values, round >= patience)
				changed = changed || grew
			}
		}
	}
	return narrow
}

// widen makes room in a variable for those of some values that are no fault.
func widen(v, declared *model.Variable, values model.Range, wholly bool) (changed bool) {
	old := model.Range{Min: v.Min, Max: v.Max}
	v.Min = min(v.Min, max(values.Min, declared.Min))
	v.Max = max(v.Max, min(values.Max, declared.Max))
	if wholly && v.Min < old.Min {
		v.Min = declared.Min
	}
	if wholly && v.Max > old.Max {
		v.Max = declared.Max
	}
	return v.Min < old.Min || v.Max > old.Max
}
