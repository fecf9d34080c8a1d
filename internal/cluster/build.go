package cluster

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
)

// Build says which processes compute the same bits, and so may work together.
type Build struct {
	Version      string // of Tacit and of the compiler
	Architecture string
}

// ThisBuild describes the running program. A version that names no commit, or
// one with changes on top, says nothing of the code, so the executable's
// checksum is added to it.
func ThisBuild() (Build, error) {
	version, architecture := "(devel)", runtime.GOARCH
	if info, ok := debug.ReadBuildInfo(); ok {
		version = info.Main.Version
		for _, setting := range info.Settings {
			if setting.Key == "GO"+strings.ToUpper(runtime.GOARCH) { // GOAMD64=v3 fuses multiplications and additions
				architecture += " " + setting.Value
			}
		}
	}
	if !strings.HasPrefix(version, "v") || strings.HasSuffix(version, "+dirty") {
		sum, err := executableSum()
		if err != nil {
			return Build{}, fmt.Errorf("cannot tell which version of Tacit this is: %w", err)
		}
		version += fmt.Sprintf(" with checksum %x", sum[:6])
	}
	return Build{version + ", " + runtime.Version(), fmt.Sprintf("%s with arithmetic %08x", architecture, arithmetic())}, nil
}

func executableSum() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

// arithmetic is a checksum of how this processor rounds. On some architectures
// package math picks its instructions when the program starts.
func arithmetic() uint32 {
	var results []byte
	for i := 1; i <= 1000; i++ {
		x := float64(i) / 37
		for _, y := range [...]float64{math.Exp(-x), math.Log(x), math.Sin(x), math.Cos(x)} {
			results = binary.LittleEndian.AppendUint64(results, math.Float64bits(y))
		}
	}
	return crc32.ChecksumIEEE(results)
}
