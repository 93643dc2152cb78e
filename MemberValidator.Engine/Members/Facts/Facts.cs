using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Verification;

namespace MemberValidator.Members;

internal sealed record ClientFacts(long Id, bool Exclusive, int? MemberLimit);

internal sealed record ExistingMember(long Id, MemberStatus Status);

/// <summary>What the database held, when it was last asked, about one client and a batch of addresses.</summary>
internal sealed class Facts
{
    private readonly Dictionary<string, ExistingMember> _members = [];
    private readonly HashSet<string> _heldByExclusiveClients = [];
    private readonly Dictionary<string, long> _reservations = [];
    private readonly Dictionary<string, bool> _traps = [];
    private readonly Dictionary<string, bool> _domainRules = [];
    private readonly Dictionary<string, bool> _roleRules = [];
    private readonly Dictionary<string, bool> _suppressions = [];
    private readonly Dictionary<string, StoredVerdict> _verdicts = [];

    /// <summary>Null if there is no such client.</summary>
    public ClientFacts? Client { get; set; }

    /// <summary>Counted only for a client with a limit. The pipeline adds each member that it lets in.</summary>
    public long ActiveMembers { get; set; }

    public ExistingMember? MemberWith(string email) => _members.GetValueOrDefault(email);

    public StoredVerdict? VerdictOn(string email) => _verdicts.TryGetValue(email, out var stored) ? stored : null;

    public bool IsTrap(string email) => _traps.ContainsKey(email) || TryFindDomain(_traps, email, out _);

    /// <summary>The narrowest claim decides: an operator's for the address, then an exclusive client's member, then a domain's.</summary>
    public bool IsReservedElsewhere(string email) => _reservations.TryGetValue(email, out var owner)
        ? owner != Client?.Id
        : _heldByExclusiveClients.Contains(email) || (TryFindDomain(_reservations, email, out owner) && owner != Client?.Id);

    /// <param name="byOwner">Whether the address's owner is asking, who may take back an unsubscribe from this client.</param>
    public bool IsSuppressed(string email, bool byOwner) => _suppressions.TryGetValue(email, out var ownerMayLift)
        ? !(byOwner && ownerMayLift)
        : !byOwner && MemberWith(email)?.Status == MemberStatus.Unsubscribed;

    /// <summary>True if the operator allows the domain or a parent of it, false if it only blocks one, null if it says nothing.</summary>
    public bool? AllowsDomainOf(string email)
    {
        bool? allows = null;
        foreach (var domain in _domainRules.Count == 0 ? [] : Domains.Enclosing(email))
            allows = _domainRules.TryGetValue(domain, out var rule) ? allows == true || rule : allows;
        return allows;
    }

    public bool? AllowsRoleNameOf(string email) =>
        _roleRules.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(RoleNames.NameOf(email), out var allows) ? allows : null;

    public void HoldForExclusiveClient(string email) => _heldByExclusiveClients.Add(email);

    public void Add(FactRow row)
    {
        switch (row.Source)
        {
            case FactSource.Verdict:
                _verdicts[row.Key] = new StoredVerdict((Verdict)row.Code, row.Verifier, row.VerifiedAt, row.Suggestion);
                break;
            case FactSource.Client:
                Client = new ClientFacts(row.Id, row.Key == FactRow.Exclusive, row.Code == FactRow.NoLimit ? null : row.Code);
                break;
            case FactSource.ActiveMembers:
                ActiveMembers = row.Code;
                break;
            case FactSource.Member when row.Code == FactRow.OfAnotherClient:
                HoldForExclusiveClient(row.Key);
                break;
            case FactSource.Member:
                _members[row.Key] = new ExistingMember(row.Id, (MemberStatus)row.Code);
                break;
            case FactSource.Trap:
                _traps[row.Key] = true;
                break;
            case FactSource.Reservation:
                _reservations[row.Key] = row.Id;
                break;
            case FactSource.Suppression:
                _suppressions[row.Key] = row.Code == FactRow.OwnerMayLift && _suppressions.GetValueOrDefault(row.Key, true);
                break;
            case FactSource.DomainRule or FactSource.RoleRule:
                var rules = row.Source == FactSource.DomainRule ? _domainRules : _roleRules;
                rules[row.Key] = row.Code == 1 || rules.GetValueOrDefault(row.Key);
                break;
        }
    }

    private static bool TryFindDomain<T>(Dictionary<string, T> byDomain, string email, out T found)
        where T : struct
    {
        var lookup = byDomain.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var domain = Domains.Of(email); byDomain.Count > 0 && !domain.IsEmpty; domain = Domains.ParentOf(domain))
        {
            if (lookup.TryGetValue(domain, out found))
                return true;
        }

        found = default;
        return false;
    }
}
