package spec

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/core/testcache"
)

// The largest files that are read, in bytes.
const (
	maxYAMLSize   = 2 << 20
	maxImportSize = 16 << 20
)

// Option changes how a file is loaded.
type Option func(*loader)

// Value is what a constant can be set to: any integer or float, a bool, a [time.Duration], or a
// string, which is an expression that may use earlier constants.
type Value interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 |
		~float32 | ~float64 | ~bool | ~string
}

// Set overrides a constant of the model, and what its properties say about that constant.
// A name that the model does not declare is an error.
func Set[V Value](name string, value V) Option {
	return func(l *loader) { l.set[name] = query.ConstantText(value) }
}

// Queries takes the properties of an Uppaal or TACK model from a file of their own, which is read
// from the same file system as the model.
func Queries(path string) Option { return func(l *loader) { l.queries = path } }

// Under validates the model under the settings that its checks will have, so that a file which
// needs --semantics or --sampling loads. Like [Network.Compile], it is for this module's own
// packages and is no part of the promised API.
func Under(settings query.Settings) Option { return func(l *loader) { l.settings = settings } }

// Load reads and validates a model. Files that end in .xml or .xta are Uppaal's, those that end in
// .ta are TACK's, and all others are YAML. The error lists every mistake, each on its own line;
// [Errors] gives their places.
func Load(path string, options ...Option) (*Network, error) {
	return load(func(name string) (fs.File, error) { return os.Open(name) }, path, options)
}

// LoadFS is [Load] for a file in fsys, such as an [embed.FS].
func LoadFS(fsys fs.FS, path string, options ...Option) (*Network, error) {
	return load(fsys.Open, path, options)
}

type loader struct {
	open     func(name string) (fs.File, error)
	set      map[string]string
	queries  string
	settings query.Settings
	mistakes source.Mistakes
	garbled  []source.GarbledLine // of the files that were read
}

func load(open func(string) (fs.File, error), path string, options []Option) (*Network, error) {
	l := &loader{open: open, set: map[string]string{}}
	for _, option := range options {
		if option != nil {
			option(l)
		}
	}
	read := l.yaml
	if slices.Contains([]string{".xml", ".xta", ".ta"}, strings.ToLower(filepath.Ext(path))) {
		read = l.foreign
	}
	n, err := read(path)
	if err != nil {
		return nil, public(l.blameEncoding(err))
	}
	n.loaded = query.Origin{File: path, Queries: l.queries, Constants: l.set}
	if n.Name == "" {
		n.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if err := n.validate(l.settings, &l.mistakes); err != nil {
		return nil, public(l.blameEncoding(err))
	}
	return n, nil
}

// blameEncoding replaces mistakes with their cause, if one is in text that could not be decoded.
func (l *loader) blameEncoding(err error) error {
	for _, mistake := range Errors(public(err)) {
		for _, garbled := range l.garbled {
			at := garbled.Pos
			if at.File == mistake.File && at.Line == mistake.Line && (mistake.Column == 0 || mistake.Column >= at.Column) {
				return garbled.Mistake()
			}
		}
	}
	return err
}

func (l *loader) yaml(path string) (*Network, error) {
	if l.queries != "" {
		return nil, source.Errorf(source.Pos{File: path},
			"a file of queries goes with an Uppaal or TACK model; in YAML, list them under \"properties\"")
	}
	data, err := l.read(path, maxYAMLSize)
	if err != nil {
		return nil, err
	}
	n, err := readYAML(path, data, &l.mistakes)
	if err != nil {
		return nil, err
	}
	n.setConstants(l.set, &l.mistakes)
	return n, nil
}

func (l *loader) foreign(path string) (*Network, error) {
	data, err := l.read(path, maxImportSize)
	if err != nil {
		return nil, err
	}
	var queries *queryFile
	if l.queries != "" {
		queries = &queryFile{name: l.queries}
		queries.data, err = l.read(l.queries, maxImportSize)
		if err != nil {
			return nil, err
		}
	}
	imported, err := readImport(path, data, queries)
	if err != nil {
		return nil, err
	}
	n := &Network{at: &provenance{pos: source.Pos{File: path}}, imported: imported, set: l.set}
	for i, q := range imported.Queries {
		n.Properties = append(n.Properties, Property{
			Name: fmt.Sprintf("query-%d", i+1), Formula: q.Text, Expect: expectedOf(q),
			at: &provenance{pos: q.Pos}, query: i + 1,
		})
	}
	return n, nil
}

func (l *loader) read(path string, limit int64) ([]byte, error) {
	file, err := l.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if onDisk, ok := file.(*os.File); ok {
		testcache.Watch(onDisk.Name())
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = source.Errorf(source.Pos{File: path}, "the file is larger than %d MiB; use templates for what repeats", limit>>20)
	}
	l.garbled = append(l.garbled, source.Garbled(path, data)...)
	return data, err
}
