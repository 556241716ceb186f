package verify

import (
	"math/bits"

	"github.com/netplanner/netplanner/solver/model"
)

type queued struct{ node, key int }

// queue is a binary heap of nodes, least key first. With container/heap, whose calls are not
// inlined, it dominates the failure analysis.
type queue []queued

func (q *queue) add(node, key int) {
	heap := append(*q, queued{})
	at := len(heap) - 1
	for at > 0 && heap[(at-1)/2].key > key {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = queued{node, key}
	*q = heap
}

func (q *queue) take() queued {
	heap := *q
	size := len(heap) - 1
	top, last := heap[0], heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		// The sign bit picks the smaller child without a branch, which no processor could predict.
		child += int(uint(heap[child+1].key-heap[child].key) >> (bits.UintSize - 1))
		if heap[child].key >= last.key {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = last
	*q = heap[:size]
	return top
}

// rankSet is a bit set with a second level that marks the words in use.
type rankSet struct{ words, used []uint64 }

func newRankSet(size int) rankSet {
	return rankSet{make([]uint64, size>>6+1), make([]uint64, size>>12+1)}
}

func (s *rankSet) add(rank int32) {
	s.words[rank>>6] |= 1 << (rank & 63)
	s.used[rank>>12] |= 1 << (rank >> 6 & 63)
}

// takeHighest returns None if the set is empty.
func (s *rankSet) takeHighest() int {
	for i := len(s.used) - 1; i >= 0; i-- {
		if s.used[i] == 0 {
			continue
		}
		word := i<<6 | (bits.Len64(s.used[i]) - 1)
		bit := bits.Len64(s.words[word]) - 1
		rest := s.words[word] &^ (1 << (bit & 63))
		s.words[word] = rest
		// Again without a branch: 1 if the word is empty now.
		emptied := (rest|-rest)>>63 ^ 1
		s.used[i] &^= emptied << (word & 63)
		return word<<6 | bit
	}
	return model.None
}
