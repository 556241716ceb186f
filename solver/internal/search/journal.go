package search

// journal holds items that a move may change, and remembers what they were. Its list of changed
// items is also the list of what must be priced again.
type journal[T any] struct {
	items   []T
	changed []int
	before  []T
	saved   []bool
}

func newJournal[T any](size int) journal[T] {
	return journal[T]{items: make([]T, size), saved: make([]bool, size)}
}

// edit returns an item to be changed.
func (j *journal[T]) edit(i int) *T {
	if !j.saved[i] {
		j.saved[i] = true
		j.changed, j.before = append(j.changed, i), append(j.before, j.items[i])
	}
	return &j.items[i]
}

func (j *journal[T]) commit() {
	for _, i := range j.changed {
		j.saved[i] = false
	}
	j.changed, j.before = j.changed[:0], j.before[:0]
}

func (j *journal[T]) undo() {
	for at, i := range j.changed {
		j.items[i] = j.before[at]
	}
	j.commit()
}

// reset gives every item one value and forgets the changes.
func (j *journal[T]) reset(value T) {
	j.commit()
	for i := range j.items {
		j.items[i] = value
	}
}
