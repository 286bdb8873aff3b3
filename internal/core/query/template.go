package query

// Template is an automaton as its author wrote it, to be drawn. All its instances share it.
type Template struct {
	Name      string   // with its parameters, as in Node[i] for i in 1..N
	Instances []string // those that have names of their own
	Locations []Location
	Initial   int
	Edges     []Edge
}

// Location is a location of a Template.
type Location struct {
	Name  string
	Notes []string // its invariant, its urgency, its labels and what it defers
}

// Edge is a transition of a Template. A text is empty if it has no such label.
type Edge struct {
	From  []int
	To    int
	Stays bool // it leads from each location back to the same, and To means nothing
	Labels
}

// Labels is what is written on an Edge.
type Labels struct{ Name, Select, Sync, Guard, Do string }
