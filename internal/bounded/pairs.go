package bounded

func (s *searcher) prove(budget int) proof {
	return s.induct(s.translation.Formula, budget)
}
