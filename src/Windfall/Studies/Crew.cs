using System.Runtime.ExceptionServices;

namespace Windfall.Studies;

/// <summary>Does the same work on several threads, the caller's among them, and throws one fault once all have ended.</summary>
/// <param name="stop">Called after each fault, to bring the other threads to an end.</param>
internal sealed class Crew(Action stop)
{
    private readonly Lock gate = new();
    private volatile ExceptionDispatchInfo? fault;
    private int faultRank;

    public bool HasFailed => fault is not null;

    public void Run(int threads, Action work)
    {
        void Guarded()
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Fail(error);
            }
        }

        var others = Enumerable.Range(1, threads - 1).Select(_ => new Thread(Guarded)).ToList();
        others.ForEach(thread => thread.Start());
        Guarded();
        others.ForEach(thread => thread.Join());
        fault?.Throw();
    }

    /// <summary>Of several faults the one with the lowest rank is kept, and of those the first.</summary>
    public void Fail(Exception error, int rank = int.MaxValue)
    {
        lock (gate)
        {
            if (fault is null || rank < faultRank)
                (fault, faultRank) = (ExceptionDispatchInfo.Capture(error), rank);
        }

        stop();
    }
}
