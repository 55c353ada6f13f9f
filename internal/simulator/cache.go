package simulator

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/sirupsen/logrus"

	"github.com/fastids/fastids/internal/atomicfile"
)

// CacheVariable names the environment variable that moves the cache of builds.
const CacheVariable = "FASTIDS_CACHE"

// cacheLimit is the size in bytes above which the builds used longest ago are removed.
const cacheLimit = 512 << 20

// cacheDir is where builds are kept. It is a folder of its own, since files in it get removed.
func cacheDir() (string, error) {
	root := os.Getenv(CacheVariable)
	if root == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		root = filepath.Join(user, "fastids")
	}
	dir := filepath.Join(root, "simulations")
	return dir, os.MkdirAll(dir, 0o777)
}

// key is a digest of everything that a build depends on.
func key(parts ...string) string {
	digest := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(digest, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(digest.Sum(nil))
}

// cached returns the file that build makes, from the cache if it is there. An entry is one file, the checksum and then
// the contents, and appears by a rename: a build that is cut short leaves none, and a damaged one is built again.
// Without a cache that can be written, every call builds.
func cached(ctx context.Context, key string, build func() ([]byte, error)) ([]byte, error) {
	dir, err := cacheDir()
	if err != nil {
		logrus.Debugf("building without a cache (set %s to choose its folder): %v", CacheVariable, err)
		return build()
	}
	path := filepath.Join(dir, key)
	if data, ok := readEntry(path); ok {
		return data, nil
	}
	unlock, err := lock(ctx, path+".lock")
	if err != nil {
		return nil, err
	}
	defer unlock()
	if data, ok := readEntry(path); ok {
		return data, nil
	}
	data, err := build()
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(data)
	if err := atomicfile.Write(path, append(sum[:], data...)); err != nil {
		logrus.Warnf("the build is not cached: %v", err)
	}
	trim(dir, cacheLimit)
	return data, nil
}

func readEntry(path string) ([]byte, bool) {
	entry, err := os.ReadFile(path)
	if err != nil || len(entry) < sha256.Size {
		return nil, false
	}
	sum := sha256.Sum256(entry[sha256.Size:])
	if !bytes.Equal(sum[:], entry[:sha256.Size]) {
		return nil, false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // only trim cares
	return entry[sha256.Size:], true
}

// lock waits for another process that is making the same build. It only saves work, so it fails only with the context.
func lock(ctx context.Context, path string) (unlock func(), err error) {
	f, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o666)
	if err != nil {
		return func() {}, nil //nolint:nilerr // see above
	}
	for errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		select {
		case <-ctx.Done():
			_ = f.Close()
			return nil, context.Cause(ctx)
		case <-time.After(50 * time.Millisecond):
		}
	}
	return func() {
		_ = os.Remove(path)
		_ = f.Close()
	}, nil
}

// trim keeps the newest files of dir that fit in limit bytes. What it cannot remove is left for the next time.
func trim(dir string, limit int64) {
	entries, _ := os.ReadDir(dir)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		if limit -= file.Size(); limit < 0 {
			_ = os.Remove(filepath.Join(dir, file.Name()))
		}
	}
}
