package routing

// Components tells which nodes some links join. It is a union-find structure.
type Components []int

// NewComponents returns each node on its own.
func NewComponents(nodes int) Components {
	c := make(Components, nodes)
	for u := range c {
		c[u] = u
	}
	return c
}

// Find returns the node that stands for the component of another.
func (c Components) Find(u int) int {
	for c[u] != u {
		c[u] = c[c[u]]
		u = c[u]
	}
	return u
}

// Join merges the components of two nodes, and reports whether they were two.
func (c Components) Join(u, v int) bool {
	u, v = c.Find(u), c.Find(v)
	c[u] = v
	return u != v
}
