package symbolic

type renaming struct{}
type sorter struct{}

func (s *System) findSymmetry()              {}
func (r *renaming) firstAutomaton(a int) int { return a }
func (r *renaming) firstClock(a int) int     { return a }
