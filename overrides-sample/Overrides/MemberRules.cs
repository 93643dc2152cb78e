using MemberValidator.Validation;
using Microsoft.Extensions.Options;

namespace OverridesSample.Overrides;

public sealed class MemberRules(IOptions<GazetteOptions> gazette) : RuleSet<Member>
{
    protected override void Define(RuleBook<Member> rules)
    {
        // Added for one channel.
        rules.Validates(member => member.FirstName).Presence().On("client");

        // Removed for one channel: whoever confirms a signup from info@ does read it.
        rules.Remove("permitted.role", on: "signup");

        // Replaced: many readers use a forwarding service, so our own short list stands in for the engine's.
        rules.Replace("permitted.disposable", (member, context) =>
        {
            if (gazette.Value.ThrowawayDomains.Contains(member.Email.Split('@')[^1]))
                context.Fail("disposable");
        });

        // Phone's [MaxLength] needs no rule. Our own models do: a value that a table cannot hold would fail a whole batch.
        rules.Validates(member => member.Notes).Associated();
        rules.Validates(member => member.Interests).Associated();
    }
}

public sealed class NoteRules : RuleSet<Note>
{
    protected override void Define(RuleBook<Note> rules) => rules.Validates(note => note.Text).Presence().Length(maximum: Note.TextLength);
}

public sealed class InterestRules : RuleSet<Interest>
{
    protected override void Define(RuleBook<Interest> rules) =>
        rules.Validates(interest => interest.Topic).Presence().Length(maximum: Interest.TopicLength);
}
