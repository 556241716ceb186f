// Command basemap writes the report's coasts and borders from npm's world-atlas:
//
//	npm pack world-atlas@2.0.2
//	go run ./hack/basemap world-atlas-2.0.2.tgz internal/report/atlas/world.bin
package main

import (
	"archive/tar"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/netplanner/netplanner/internal/report/atlas"
)

const (
	member   = "package/countries-50m.json"
	checksum = "04342cdc1e3016bcd7db1630de95684d67b79fe3c8c460321e87aef469502394"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "basemap:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: basemap world-atlas-2.0.2.tgz OUTPUT")
	}
	data, err := extract(args[0])
	if err != nil {
		return fmt.Errorf("%s: reading %s: %w", args[0], member, err)
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != checksum {
		return fmt.Errorf("%s has the SHA-256 %s, which is not that of world-atlas 2.0.2", member, sum)
	}
	var t topology
	if err := json.Unmarshal(data, &t); err != nil {
		return err
	}
	world, err := t.world()
	if err != nil {
		return err
	}
	return os.WriteFile(args[1], atlas.Encode(world), 0o666)
}

func extract(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	archive := tar.NewReader(unzipped)
	for {
		header, err := archive.Next()
		if err != nil {
			return nil, err
		}
		if header.Name == member {
			return io.ReadAll(archive)
		}
	}
}
