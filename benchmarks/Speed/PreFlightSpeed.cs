using System.Diagnostics;
using MemberValidator.Members;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Benchmarks;

internal static class PreFlightSpeed
{
    private const int SmallList = 11_120;
    private const int Calls = 1_000;

    /// <summary>Takes turns between a database of a million members, filled from the list with seed 2, and one of ten thousand.</summary>
    public static async Task CompareAsync(BenchDatabase large)
    {
        await using var small = await BenchDatabase.CreateAsync(large.Provider);
        await using (var host = await HostProcess.StartAsync(small))
            await host.ImportRateAsync(Workload.Csv(SmallList, seed: 2), SmallList);

        await using var onSmall = InProcessEngine.Build(small);
        await using var onLarge = InProcessEngine.Build(large);
        var (smallTimes, largeTimes) = (new List<double>(), new List<double>());
        for (var round = 0; round < 9; round++)
        {
            smallTimes.Add(await MicrosecondsAsync(onSmall, round));
            largeTimes.Add(await MicrosecondsAsync(onLarge, round));
        }

        var (atSmall, atLarge) = (Report.Median(smallTimes[4..]), Report.Median(largeTimes[4..]));
        Report.Figure("PreFlight at 10,000 and at 1,000,000 members", $"{atSmall,9:N0} and {atLarge:N0} µs");
        Report.Under("1,000,000 / 10,000", atLarge / atSmall, 1.5);

        using var commands = new CommandCounter();
        await Task.Delay(TimeSpan.FromSeconds(2)); // EF goes on thinking for a second that nobody listens.
        await MicrosecondsAsync(onLarge, round: 9);
        Report.Target(
            "Database round trips for one PreFlight", (double)commands.Count / Calls, "at most 2",
            commands.Count is >= Calls and <= 2 * Calls);
    }

    // Half of the addresses are members; the other half are new in every round, so they fall on pages that no cache has seen.
    private static async Task<double> MicrosecondsAsync(WebApplication app, int round)
    {
        var people = Workload.People(Calls / 2, seed: 2).Concat(Workload.People(Calls / 2, seed: 4 + round)).ToList();
        return 1e6 / Calls * await Report.SecondsAsync(async () =>
        {
            foreach (var person in people)
                await app.InScopeAsync((IPreFlighter preFlighter) => preFlighter.PreFlightAsync(person.Email, BenchDatabase.ClientId));
        });
    }

    private sealed class CommandCounter : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>, IDisposable
    {
        private readonly List<IDisposable> _subscriptions = [];

        public CommandCounter() => _subscriptions.Add(DiagnosticListener.AllListeners.Subscribe(this));

        public int Count { get; private set; }

        public void OnNext(DiagnosticListener value)
        {
            if (value.Name == DbLoggerCategory.Name)
                _subscriptions.Add(value.Subscribe(this));
        }

        public void OnNext(KeyValuePair<string, object?> value) => Count += value.Key == RelationalEventId.CommandExecuted.Name ? 1 : 0;

        public void OnCompleted()
        {
        }

        public void OnError(Exception error)
        {
        }

        public void Dispose() => _subscriptions.ForEach(subscription => subscription.Dispose());
    }
}
