namespace MemberValidator.Verification;

/// <summary>The settings under <c>MemberValidator:Verifier</c>.</summary>
public sealed class VerifierOptions
{
    public VerifierProvider Provider { get; set; } = VerifierProvider.Dns;

    /// <summary>The whole deadline for one address, retries included. 5 seconds by default.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>Refuses, as <c>unverified</c>, an address that could not be checked. By default it is accepted and retried later.</summary>
    public bool RefuseUnknown { get; set; }

    /// <summary>How long a stored verdict is reused. 90 days by default.</summary>
    public TimeSpan MaxAge { get; set; } = TimeSpan.FromDays(90);

    /// <summary>How many addresses of one batch are checked at once. 16 by default.</summary>
    public int Concurrency { get; set; } = 16;

    /// <summary>Runs the free DNS check before a paid one, so that a dead domain costs nothing.</summary>
    public bool DnsFirst { get; set; }

    /// <summary>How long a failing verifier is left alone before it is tried again. 30 seconds by default.</summary>
    public TimeSpan BreakDuration { get; set; } = TimeSpan.FromSeconds(30);

    public DnsOptions Dns { get; } = new();

    public AtDataOptions AtData { get; } = new();

    public FreshAddressOptions FreshAddress { get; } = new();

    public SweepOptions Sweep { get; } = new();

    public sealed class DnsOptions
    {
        /// <summary>IP addresses, each with an optional port. The system's resolvers are used if there are none.</summary>
        public IList<string> Servers { get; } = [];

        /// <summary>Counts mail hosts on private and loopback addresses as usable, for intranets.</summary>
        public bool AllowPrivateHosts { get; set; }
    }

    public sealed class AtDataOptions
    {
        public Uri BaseUrl { get; set; } = new("https://api.atdata.com");

        public string? ApiKey { get; set; }
    }

    public sealed class FreshAddressOptions
    {
        public Uri BaseUrl { get; set; } = new("https://rt.freshaddress.biz");

        public string? Company { get; set; }

        public string? Contract { get; set; }
    }

    public sealed class SweepOptions
    {
        /// <summary>Whether this app checks, in the background, members whose address has no verdict. On by default.</summary>
        public bool Enabled { get; set; } = true;

        /// <summary>The time between sweeps. 15 minutes by default.</summary>
        public TimeSpan Interval { get; set; } = TimeSpan.FromMinutes(15);

        /// <summary>Also checks members whose verdict has aged out.</summary>
        public bool Stale { get; set; }

        /// <summary>The most paid calls that the sweeps of all apps on the database make in a UTC day. 1,000 by default.</summary>
        public int DailyBudget { get; set; } = 1000;
    }
}
