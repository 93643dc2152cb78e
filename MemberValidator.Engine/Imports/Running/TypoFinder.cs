using MemberValidator.Addresses;
using MemberValidator.Members;

namespace MemberValidator.Imports.Running;

/// <summary>Typo hints for one import. A hint depends on the domain alone, and a list has far fewer domains than rows.</summary>
internal sealed class TypoFinder
{
    private const int MostDomainsRemembered = 50_000;

    private readonly Dictionary<string, string?> _meant = [];

    public string? SuggestionFor(Candidate candidate)
    {
        if (candidate.Answer?.Suggestion is not null || candidate.Address.Email is not { } email)
            return candidate.Suggestion;

        var at = email.LastIndexOf('@');
        if (!_meant.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(email.AsSpan(at), out var domain))
        {
            domain = TypoHints.Suggest(email)?[at..];
            if (_meant.Count < MostDomainsRemembered)
                _meant[email[at..]] = domain;
        }
        return domain is null || at + domain.Length > AddressParser.MaxLength ? null : email[..at] + domain;
    }
}
