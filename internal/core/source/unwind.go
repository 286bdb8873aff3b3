package source

// A parser or an elaborator is a deep recursion, in which nearly every call can find a mistake.
// So a mistake leaves it by a panic, and every entry point turns that back into an error.

// thrown tells our own panics from those of a bug, which Catch passes on.
type thrown struct{ err error }

// Fail reports a mistake to the nearest Catch, and does not return.
func Fail(pos Pos, format string, args ...any) { Throw(Errorf(pos, format, args...)) }

// Throw hands err to the nearest Catch. It returns only if err is nil.
func Throw(err error) {
	if err != nil {
		panic(thrown{err})
	}
}

// Catch runs work, and returns the error that it throws, if it does.
func Catch(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case thrown:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// Try is Catch for work that has a result.
func Try[T any](work func() T) (result T, err error) {
	err = Catch(func() { result = work() })
	return result, err
}

// Refusal is a construct that another tool has and we do not model, as opposed to a mistake.
type Refusal struct{ Cause *Error }

func (r Refusal) Error() string { return r.Cause.Error() }

// Unwrap returns the cause.
func (r Refusal) Unwrap() error { return r.Cause }

// Unsupported returns the Refusal of a construct, which is named in the plural.
func Unsupported(pos Pos, construct, remedy string) error {
	return Refusal{Errorf(pos, "%s are not supported; %s", construct, remedy)}
}

// Refuse throws what Unsupported returns.
func Refuse(pos Pos, construct, remedy string) { Throw(Unsupported(pos, construct, remedy)) }
