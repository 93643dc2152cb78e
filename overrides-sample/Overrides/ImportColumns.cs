using MemberValidator;

namespace OverridesSample.Overrides;

public sealed class ImportColumns : IEngineOverride
{
    public void Apply(MemberValidatorBuilder engine) => engine
        .MapImportColumn<Member>("Phone", (member, cell) => member.Phone = cell, "Mobile", "Telephone")
        .MapImportColumn<Member>("Interests", (member, cell) => member.Interests.AddRange(TopicsIn(cell)));

    private static IEnumerable<Interest> TopicsIn(string cell) => cell
        .Split('/', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Select(topic => new Interest { Topic = topic });
}
