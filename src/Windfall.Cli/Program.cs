using Windfall.Cli;
using Windfall.Cli.Display;

var isDriven = args is [Messages.Flag, ..];
args = isDriven ? args[1..] : args;
using var signals = new StopSignals(isDriven ? Terminal.OfProcess().Driven() : Terminal.OfProcess());
if (isDriven)
    signals.WatchInput();
NativeHeap.Keep();
if (args is ["run" or "invest", ..])
    WarmUp.Start();
return signals.Run((terminal, cancellation) => App.Run(args, terminal, cancellation));
