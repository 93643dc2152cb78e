using System.Globalization;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members.Sweeping;

/// <summary>The paid calls that the sweeps of all apps may make in a UTC day. Calls are taken before they are made.</summary>
[Scoped]
internal sealed class SweepBudget(EngineDatabase database, Counters counters, IOptions<VerifierOptions> options, TimeProvider clock)
{
    private static readonly TimeSpan Kept = TimeSpan.FromDays(2);
    private string _name = "";

    /// <summary>Takes as many of the calls as are left, which may be none.</summary>
    public async Task<int> TakeAsync(int wanted, CancellationToken cancellationToken)
    {
        var name = _name = string.Create(CultureInfo.InvariantCulture, $"sweep-budget:{clock.GetUtcNow():yyyy-MM-dd}");
        var limit = options.Value.Sweep.DailyBudget;
        while (true)
        {
            var used = await database.Context.Query<Counter>().Where(counter => counter.Name == name)
                .Select(counter => counter.Used).FirstOrDefaultAsync(cancellationToken);
            var amount = (int)Math.Clamp(limit - used, 0, wanted);
            if (amount == 0 || await counters.TryTakeAsync(name, amount, limit, Kept, cancellationToken))
                return amount;
        }
    }

    /// <summary>Gives back what was last taken and not spent.</summary>
    public Task RefundAsync(int unspent, CancellationToken cancellationToken) =>
        unspent > 0 ? counters.TryTakeAsync(_name, -unspent, long.MaxValue, Kept, cancellationToken) : Task.CompletedTask;
}
