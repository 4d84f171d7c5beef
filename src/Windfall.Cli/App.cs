using System.CommandLine;
using Windfall.Cli.Commands;
using Windfall.Cli.Display;
using Windfall.Optimization;
using Windfall.Sweeps;
using Windfall.Sweeps.Clusters;

namespace Windfall.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>The whole tool, apart from the process: it parses a command line, runs it, and turns every fault into one message.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var code = Invoke(args, terminal, cancellation);
        terminal.Messages?.End(code);
        return code;
    }

    private static int Invoke(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            var root = Help.Root(
                RunCommand.Create(terminal, cancellation),
                AuctionCommand.Create(terminal, cancellation),
                InvestCommand.Create(terminal, cancellation),
                AssessCommand.Create(terminal, cancellation),
                MergeCommand.Create(terminal, cancellation),
                CollectCommand.Create(terminal, cancellation),
                ExplainCommand.Create(terminal, cancellation),
                TableCommand.Create(terminal, cancellation),
                CheckCommand.Create(terminal, cancellation),
                ImportCommand.Create(terminal, cancellation),
                SchemaCommand.Create(terminal),
                NewCommand.Create(terminal, cancellation));

            // No response files: a case or a path may start with @.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            Usage.Check(parsed);
            var code = parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            return args is [] ? ExitCode.BadInput : code;
        }
        catch (Exception error)
        {
            var cause = Cause(error);
            var (code, message) = Explain(cause);
            if (code == ExitCode.Interrupted)
                terminal.Tell(message);
            else
                terminal.Fail(message, cause as InputException);
            return code;
        }
    }

    private static Exception Cause(Exception error) => error is AggregateException { InnerException: { } inner } ? Cause(inner) : error;

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        InputException => (ExitCode.BadInput, error.Message),
        SlurmException => (ExitCode.Failed, error.Message),
        RunStoppedException => (ExitCode.Interrupted, $"Stopped. {error.Message}"),
        OperationCanceledException => (ExitCode.Interrupted, "Stopped. Nothing was written or changed."),
        IOException or UnauthorizedAccessException =>
            (ExitCode.Failed, $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space on the disk."),
        SolverException => (ExitCode.Failed, error.Message),
        OutOfMemoryException => (ExitCode.Failed, "out of memory. Try fewer --threads, or fewer snapshots."),
        _ => (ExitCode.Failed, $"{error.Message} ({error.GetType().Name}). This is a fault in Windfall: please report it."),
    };
}
