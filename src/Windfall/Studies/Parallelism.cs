using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Windfall.Studies;

internal static class Parallelism
{
    public static TOut[] Map<TIn, TOut>(TIn[] items, int threads, Func<TIn, TOut> job)
    {
        var results = new TOut[items.Length];
        For(items.Length, new RunOptions { Threads = threads }, index => results[index] = job(items[index]));
        return results;
    }

    /// <summary>Runs independent jobs on the options' threads. If some fail, the first one's error is thrown as it is.</summary>
    public static void For(int count, RunOptions options, Action<int> job)
    {
        if (count == 1 || options.Threads == 1)
        {
            for (var index = 0; index < count; index++)
                job(index);
            return;
        }

        // The jobs are long and uneven, so they are handed out one at a time.
        var errors = new ExceptionDispatchInfo?[count];
        var indices = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(indices, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, (index, loop) =>
        {
            try
            {
                job(index);
            }
            catch (Exception error)
            {
                errors[index] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
    }
}
