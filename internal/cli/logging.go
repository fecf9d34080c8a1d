package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

// logging is the state behind --log-level and --log-format.
type logging struct {
	to            io.Writer
	level, format string
	logger        func() *zap.Logger // built on first use, when the flags are parsed
}

type loggingKey struct{}

func newLogging(to io.Writer) *logging {
	l := &logging{to: to, level: "warn", format: "text"}
	l.logger = sync.OnceValue(l.build)
	return l
}

// logger returns the log of the running command, which goes to standard error.
func logger(cmd *cobra.Command) *zap.Logger { return loggingOf(cmd).logger() }

func loggingOf(cmd *cobra.Command) *logging {
	return cmd.Context().Value(loggingKey{}).(*logging)
}

// warn logs each message as a warning.
func warn(cmd *cobra.Command, messages ...string) {
	for _, message := range messages {
		logger(cmd).Warn(message)
	}
}

func (l *logging) addFlags(root *cobra.Command) {
	choiceFlag(root, root.PersistentFlags(), &l.level, "log-level", "least severe messages to log", "debug", "info", "warn", "error")
	choiceFlag(root, root.PersistentFlags(), &l.format, "log-format", "form of the log on standard error", "text", "json")
}

func (l *logging) json() bool { return l.format == "json" }

func (l *logging) build() *zap.Logger {
	level, _ := zapcore.ParseLevel(l.level) // the flag admits only valid names
	if l.json() {
		config := zap.NewProductionEncoderConfig()
		config.TimeKey, config.EncodeTime = "time", zapcore.RFC3339NanoTimeEncoder
		return zap.New(zapcore.NewCore(zapcore.NewJSONEncoder(config), zapcore.Lock(zapcore.AddSync(l.to)), level))
	}
	encoder := zapcore.NewConsoleEncoder(zapcore.EncoderConfig{
		LevelKey:         "level",
		MessageKey:       "msg",
		ConsoleSeparator: " ",
		EncodeLevel:      levelAsPrefix,
		EncodeDuration:   zapcore.StringDurationEncoder,
		EncodeTime:       zapcore.RFC3339TimeEncoder,
	})
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(safeWriter{l.to})), level))
}

func levelAsPrefix(level zapcore.Level, to zapcore.PrimitiveArrayEncoder) {
	name := level.String()
	if level == zapcore.WarnLevel {
		name = "warning"
	}
	to.AppendString(name + ":")
}

// note tells the user what no result does, unless only errors are wanted.
func (l *logging) note(message string, fields ...zap.Field) {
	if l.level == "error" {
		return
	}
	if l.json() {
		_ = l.logger().Core().Write(zapcore.Entry{Level: zap.InfoLevel, Time: time.Now(), Message: message}, fields) // past the level; a log that fails has no one to tell
		return
	}
	fmt.Fprintln(l.to, safe(message))
}

// fail logs the error that ends the process, if there is one.
func (l *logging) fail(err error) {
	if err == nil {
		return
	}
	message := err.Error()
	if errors.Is(err, context.Canceled) {
		message = strings.ReplaceAll(message, context.Canceled.Error(), "interrupted")
	}
	if l.json() {
		l.logger().Error(message, zap.Int("exit", exitStatus(err)))
		return
	}
	l.logger().Error(message)
}
