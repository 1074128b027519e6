package cli

import "github.com/spf13/pflag"

func defineTune(s session, flags *pflag.FlagSet) action { return defineRun(s, flags) }
