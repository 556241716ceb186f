package routing

// Set is a set of nodes or links that can be listed and sampled.
type Set struct {
	Members []int
	// place is one more than a number's index in Members, or 0.
	place []int32
}

// NewSet returns an empty set of numbers below size.
func NewSet(size int) Set { return Set{place: make([]int32, size)} }

// Has reports whether a number is a member.
func (s *Set) Has(i int) bool { return s.place[i] != 0 }

// Put adds or removes a number.
func (s *Set) Put(i int, member bool) {
	switch {
	case member == s.Has(i):
	case member:
		s.Members = append(s.Members, i)
		s.place[i] = int32(len(s.Members))
	default:
		last := s.Members[len(s.Members)-1]
		s.Members[s.place[i]-1], s.place[last] = last, s.place[i]
		s.Members, s.place[i] = s.Members[:len(s.Members)-1], 0
	}
}

// Clear removes all members.
func (s *Set) Clear() {
	for _, i := range s.Members {
		s.place[i] = 0
	}
	s.Members = s.Members[:0]
}
