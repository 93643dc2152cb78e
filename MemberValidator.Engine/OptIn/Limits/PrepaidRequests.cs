using MemberValidator.Verification.Calls;

namespace MemberValidator.OptIn;

/// <summary>Requests that this process has counted in the database ahead of time, by the name of their counter.</summary>
[Singleton]
internal sealed class PrepaidRequests(TimeProvider clock)
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly ExpiringCache<Balance> _balances = new(clock, generation: 10_000);
    private readonly Lock _finding = new();

    public Balance For(string counter)
    {
        lock (_finding)
        {
            if (_balances.Find(counter) is not { } balance)
                _balances.Keep(counter, balance = new Balance(), KeptFor);
            return balance;
        }
    }

    public sealed class Balance
    {
        /// <summary>Held while the balance is read or topped up.</summary>
        public SemaphoreSlim Turn { get; } = new(1);

        public long Requests { get; set; }

        /// <summary>The end of the counter's window, when what is left lapses.</summary>
        public DateTime ExpiresAt { get; set; }
    }
}
