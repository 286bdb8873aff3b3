package uppaal

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
)

const maxElements = 500_000

// element is an XML element that remembers where its text was.
type element struct {
	tag        string
	attributes []xml.Attr
	pos        source.Pos
	children   []*element
	content    []byte
	anchors    []anchor
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (e *element) all(tag string) (found []*element) {
	for _, child := range e.children {
		if child.tag == tag {
			found = append(found, child)
		}
	}
	return found
}

// child returns the only child with this tag, or else an empty element.
func (e *element) child(tag string) *element {
	found := e.all(tag)
	if len(found) > 1 {
		source.Fail(found[1].pos, "this <%s> has a second <%s>; remove one", e.tag, tag)
	}
	if len(found) == 0 {
		return &element{pos: e.pos}
	}
	return found[0]
}

func (e *element) text() text {
	return text{string(e.content), append([]anchor{{0, e.pos.Line, e.pos.Column}}, e.anchors...)}
}

// readElements returns an element that holds the document. Go's decoder never fetches a document
// type, and expands no entities but the five of XML itself.
func readElements(file, body string) *element {
	decoder := xml.NewDecoder(strings.NewReader(body))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{pos: source.Pos{File: file}}}
	cursor := lexer{text: wholeFile(body)}
	for count := 0; ; {
		cursor.advance(int(decoder.InputOffset()) - cursor.here.offset)
		pos := source.Pos{File: file, Line: cursor.here.line, Column: cursor.here.column}
		next, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0]
		}
		if err != nil {
			failXML(pos, err)
		}
		switch parent := open[len(open)-1]; next := next.(type) {
		case xml.StartElement:
			count++
			if count > maxElements || len(open) > maxNesting {
				source.Fail(pos, "the file has more than %d elements, or nests them more than %d deep; split the model", maxElements, maxNesting)
			}
			child := &element{tag: next.Name.Local, attributes: next.Attr, pos: pos}
			parent.children = append(parent.children, child)
			open = append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(parent.children) == 0 {
				parent.addText(next, &cursor)
			}
		}
	}
}

func failXML(pos source.Pos, err error) {
	cause := err.Error()
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		cause = syntax.Msg
		if syntax.Line != pos.Line {
			pos.Line, pos.Column = syntax.Line, 0
		}
	}
	source.Fail(pos, "this is not well-formed XML (%.200s); check that the file is whole, and that labels write < as &lt; and & as &amp;", cause)
}

// addText appends the decoded form of the characters at the cursor.
func (e *element) addText(decoded []byte, cursor *lexer) {
	const cdata = "<![CDATA["
	verbatim := strings.HasPrefix(cursor.rest(), cdata)
	if verbatim {
		cursor.advance(len(cdata))
	}
	start := len(e.content)
	e.content = append(e.content, decoded...)
	for at := 0; at < len(decoded); {
		e.anchors = append(e.anchors, anchor{start + at, cursor.here.line, cursor.here.column})
		plain := strings.IndexByte(cursor.rest()[:min(len(decoded)-at, len(cursor.rest()))], '&')
		if verbatim || plain < 0 {
			return
		}
		cursor.advance(plain)
		cursor.advance(strings.IndexByte(cursor.rest(), ';') + 1)
		_, size := utf8.DecodeRune(decoded[at+plain:])
		at += plain + size
	}
}
