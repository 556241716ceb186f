package routing

// Traffic is a matrix between nodes that can take changes back. From s to t it is Send[s]·Receive[t]
// plus the listed rate.
type Traffic struct {
	Size          int
	Send, Receive []float64
	// Listed holds the rate from s to t at s·Size + t.
	Listed []float64
	// Changed holds the nodes whose traffic has changed since the last commit. The caller fills it.
	Changed Set
	log     []savedRate
}

type savedRate struct {
	at   *float64
	rate float64
}

// NewTraffic returns a matrix of zeros.
func NewTraffic(size int) Traffic {
	return Traffic{
		Size: size, Send: make([]float64, size), Receive: make([]float64, size), Listed: make([]float64, size*size),
		Changed: NewSet(size),
	}
}

// Between returns the rate from s to t.
func (m *Traffic) Between(s, t int) float64 { return m.Send[s]*m.Receive[t] + m.Listed[s*m.Size+t] }

// Add raises an entry, or any other number that should roll back with the matrix.
func (m *Traffic) Add(at *float64, rate float64) {
	m.log = append(m.log, savedRate{at, *at})
	*at += rate
}

// Shift moves a rate from one entry to another.
func (m *Traffic) Shift(from, to *float64, rate float64) {
	if rate != 0 {
		m.log = append(m.log, savedRate{from, *from}, savedRate{to, *to})
		*from -= rate
		*to += rate
	}
}

// ShiftListed moves the listed traffic with a peer from one node to another.
func (m *Traffic) ShiftListed(from, to, peer int, out, in float64) {
	m.Shift(&m.Listed[from*m.Size+peer], &m.Listed[to*m.Size+peer], out)
	m.Shift(&m.Listed[peer*m.Size+from], &m.Listed[peer*m.Size+to], in)
}

// Mark returns a state to which RollBack can return.
func (m *Traffic) Mark() int { return len(m.log) }

// RollBack returns to a mark. 0 is the last commit.
func (m *Traffic) RollBack(mark int) {
	for i := len(m.log) - 1; i >= mark; i-- {
		*m.log[i].at = m.log[i].rate
	}
	m.log = m.log[:mark]
}

// Commit keeps all changes for good.
func (m *Traffic) Commit() {
	m.log = m.log[:0]
	m.Changed.Clear()
}

// Clear sets every rate to 0.
func (m *Traffic) Clear() {
	m.Commit()
	clear(m.Send)
	clear(m.Receive)
	clear(m.Listed)
}
