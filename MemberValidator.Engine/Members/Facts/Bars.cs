using MemberValidator.Models;

namespace MemberValidator.Members;

/// <summary>Why an address must not be mailed, from the weakest reason to the strongest.</summary>
internal enum BarKind
{
    BadVerdict,
    Bounce,
    SpamTrap,
    Unsubscribe,
    Complaint,
}

/// <summary>A fact that bars an address from being mailed: a suppression, a spam trap or a bad verdict.</summary>
/// <param name="Value">The address, or a trap's domain.</param>
/// <param name="Kind">What was learnt.</param>
/// <param name="At">When it was learnt.</param>
/// <param name="ClientId">Null if it holds for every client.</param>
internal sealed record Bar(string Value, BarKind Kind, DateTime At, long? ClientId = null)
{
    /// <summary>The time of a fact that is being stored now, which no override can have known of.</summary>
    public static readonly DateTime Unsaved = DateTime.MaxValue;

    public bool ByOwner { get; init; }

    public long? ImportId { get; init; }

    public bool IsUnsaved => At == Unsaved;

    public bool IsSuppression => Kind is BarKind.Bounce or BarKind.Unsubscribe or BarKind.Complaint;

    /// <summary>An unsubscribe from one client, which the owner takes back by signing up there again.</summary>
    public bool OwnerMayLift => Kind == BarKind.Unsubscribe && ClientId is not null;

    /// <summary>What an active member with the address becomes.</summary>
    public MemberStatus Status => Kind >= BarKind.Unsubscribe ? MemberStatus.Unsubscribed : MemberStatus.Undeliverable;

    public static BarKind KindOf(SuppressionReason reason) => reason switch
    {
        SuppressionReason.Bounced => BarKind.Bounce,
        SuppressionReason.Complained => BarKind.Complaint,
        _ => BarKind.Unsubscribe,
    };

    /// <summary>The bar that a record stands for once it is saved; null for any other record, or a malformed one.</summary>
    /// <param name="clientId">Takes the place of a suppression's own, which a new client's does not hold yet.</param>
    public static Bar? Of(object record, long? clientId = null) => record switch
    {
        SuppressionBase suppression when ListEntry.Of(record)?.StoredForm is { } email =>
            new(email, KindOf(suppression.Reason), Unsaved, clientId ?? suppression.ClientId)
            {
                ByOwner = suppression.ByOwner || suppression.Reason == SuppressionReason.Complained,
                ImportId = suppression.ImportId,
            },
        SpamTrapBase when ListEntry.Of(record)?.StoredForm is { } value => new(value, BarKind.SpamTrap, Unsaved),
        EmailAddressBase { Verdict: Verdict.SpamTrap } address => new(address.Address, BarKind.SpamTrap, Unsaved),
        EmailAddressBase { Verdict: Verdict.Undeliverable } address => new(address.Address, BarKind.BadVerdict, Unsaved),
        _ => null,
    };
}

/// <summary>A set of bars, and the one place that says which addresses each of them covers.</summary>
internal sealed class Bars
{
    private static readonly List<Bar> None = [];

    private readonly Dictionary<string, List<Bar>> _byValue = [];
    private bool _hasDomains;

    public Bars(params IEnumerable<Bar> bars)
    {
        foreach (var bar in bars)
            Add(bar);
    }

    /// <summary>The address without its +tag; null if it has none.</summary>
    public static string? WithoutTag(string email) =>
        email.AsSpan().IndexOfAny('+', '@') is > 0 and var plus && email[plus] == '+' && email.IndexOf('@', plus) is > 0 and var at
            ? string.Concat(email.AsSpan(0, plus), email.AsSpan(at))
            : null;

    /// <summary>Every value that a trap for one of these addresses could have, besides a domain.</summary>
    public static IEnumerable<string> WithAndWithoutTags(IEnumerable<string> emails) =>
        emails.Concat(emails.Select(WithoutTag).OfType<string>());

    public void Add(Bar bar)
    {
        if (!_byValue.TryAdd(bar.Value, [bar]))
            _byValue[bar.Value].Add(bar);
        _hasDomains |= !bar.Value.Contains('@');
    }

    /// <param name="waivedUntil">When a manual override was made; what was learnt by then is left out.</param>
    public IReadOnlyList<Bar> Against(string email, long clientId, DateTime? waivedUntil = null)
    {
        // An import asks this of every row, and nearly always finds nothing.
        if (_byValue.Count == 0)
            return None;
        var found = _byValue.GetValueOrDefault(email, None);
        if (WithoutTag(email) is { } untagged && _byValue.TryGetValue(untagged, out var onUntagged))
            found = [.. found, .. onUntagged.Where(bar => bar.Kind == BarKind.SpamTrap)];
        for (var domain = Domains.Of(email); _hasDomains && !domain.IsEmpty; domain = Domains.ParentOf(domain))
        {
            if (_byValue.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(domain, out var onDomain))
                found = [.. found, .. onDomain];
        }

        return found.Count == 0 ? None : Holding(found, clientId, waivedUntil);
    }

    public Bar? StrongestAgainst(string email, long clientId, DateTime? waivedUntil = null) =>
        Against(email, clientId, waivedUntil).MaxBy(bar => (bar.Kind, bar.ByOwner));

    private static List<Bar> Holding(List<Bar> bars, long clientId, DateTime? waivedUntil) =>
        bars.FindAll(bar => (bar.ClientId ?? clientId) == clientId && !(bar.At <= waivedUntil));
}
