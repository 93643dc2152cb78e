using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Imports;

/// <summary>Why one row was refused.</summary>
internal sealed record Refusal(string Code, string Message)
{
    /// <summary>The candidate's first error, or null. A message about anything but the address names its field.</summary>
    public static Refusal? Of(Candidate candidate) => candidate.Errors is [var error, ..]
        ? new(error.Code, error.Property == nameof(MemberBase.Email) ? error.Message : error.FullMessage)
        : null;
}

/// <summary>Words the refusals that come from no rule just as the rules' own are worded, with the host's overrides.</summary>
[Scoped]
internal sealed class RefusalTexts(EngineDatabase database, IRecordValidator validator, IEngineText text)
{
    private readonly Dictionary<string, Refusal> _byCode = [];

    public Refusal Of(string code) => _byCode.TryGetValue(code, out var known)
        ? known
        : _byCode[code] = new(code, validator.NewErrors(database.Context.New<MemberBase>()).Add(nameof(MemberBase.Email), code).Message);

    public Refusal OfUnreadableCell(string heading) => new("invalid", Notice.Of("unreadable_cell", heading).In(text));
}
