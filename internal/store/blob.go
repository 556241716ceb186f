// Package store keeps the operator's inputs, reports and results in ConfigMaps. Whoever may write
// ConfigMaps can change them, so everything is checked against a digest or an HMAC when it is read.
package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// shardBytes leaves room for metadata within a ConfigMap's 1 MiB.
const shardBytes = 900 << 10

// The keys under which content is kept. Compressed content adds .gz.
const (
	InputKey  = "input"
	ResultKey = "result.json"
)

// ErrLost means that stored content was deleted or altered.
var ErrLost = errors.New("deleted or altered")

// Digest identifies content.
func Digest(content []byte) string {
	sum := sha256.Sum256(content)
	return "sha256:" + hex.EncodeToString(sum[:])
}

// Blob is content that is ready to store. It is held compressed.
type Blob struct {
	key, digest string
	compressed  []byte
	size        int64
	// plain content is stored as it is, for people and for kubectl.
	plain bool
}

// Pack prepares content for storing under a key.
func Pack(key string, content []byte) *Blob {
	return &Blob{
		key: key, digest: Digest(content), compressed: compress(content), size: int64(len(content)),
		plain: key == ResultKey && len(content) <= shardBytes && utf8.Valid(content),
	}
}

// Digest identifies the content. A nil blob has none.
func (b *Blob) Digest() string {
	if b == nil {
		return ""
	}
	return b.digest
}

// Content returns what was packed.
func (b *Blob) Content() []byte {
	content, _ := decompress(b.compressed, b.size) // Pack wrote it.
	return content
}

// ConfigMaps returns the shards under a name, and the reference by which Read finds them.
func (b *Blob) ConfigMaps(name string) ([]*corev1.ConfigMap, v1alpha1.StoredData) {
	var shards []*corev1.ConfigMap
	if b.plain {
		shards = append(shards, &corev1.ConfigMap{Data: map[string]string{b.key: string(b.Content())}})
	} else {
		for part := range slices.Chunk(b.compressed, shardBytes) {
			shards = append(shards, &corev1.ConfigMap{BinaryData: map[string][]byte{b.key + ".gz": slices.Clone(part)}})
		}
	}
	ref := v1alpha1.StoredData{ConfigMap: name, Shards: int32(len(shards)), Bytes: b.size, Digest: b.digest}
	for i, name := range Names(ref) {
		shards[i].Name = name
	}
	return shards, ref
}

// Names returns the names of the shards.
func Names(ref v1alpha1.StoredData) []string {
	const mostShards = 1000
	names := []string{ref.ConfigMap}
	for i := 1; i < int(min(ref.Shards, mostShards)); i++ {
		names = append(names, ref.ConfigMap+"-"+strconv.Itoa(i))
	}
	return names
}

// Read returns exactly the content that ref was made for, or an error. It is ErrLost unless the
// API server is at fault.
func Read(ctx context.Context, c client.Reader, namespace, key string, ref v1alpha1.StoredData) ([]byte, error) {
	var content, compressed []byte
	for _, name := range Names(ref) {
		var shard corev1.ConfigMap
		if err := c.Get(ctx, client.ObjectKey{Namespace: namespace, Name: name}, &shard); apierrors.IsNotFound(err) {
			return nil, fmt.Errorf("ConfigMap %q was %w", name, ErrLost)
		} else if err != nil {
			return nil, err
		}
		content = append(content, shard.Data[key]...)
		compressed = append(compressed, shard.BinaryData[key+".gz"]...)
	}
	var err error
	if len(compressed) > 0 {
		content, err = decompress(compressed, ref.Bytes)
	}
	if err != nil || Digest(content) != ref.Digest {
		return nil, fmt.Errorf("ConfigMap %q was %w", ref.ConfigMap, ErrLost)
	}
	return content, nil
}

func compress(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(content) // A buffer takes everything.
	_ = w.Close()
	return bytes.Clone(out.Bytes())
}

// decompress reads no more than limit bytes, however many there are.
func decompress(compressed []byte, limit int64) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, limit))
}
