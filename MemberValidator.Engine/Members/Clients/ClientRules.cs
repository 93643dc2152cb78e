using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

[Singleton]
internal sealed class ClientRules : RuleSet<ClientBase>
{
    protected override void Define(RuleBook<ClientBase> rules)
    {
        rules.Validates(client => client.Name).Presence().Named("name");
        rules.Validate("name", client => client.Name, (client, context) =>
            StorableText.Check(context.Errors, nameof(client.Name), client.Name, Lengths.ClientName)).IfNoErrorYet();

        // An empty slug is made from the name when the client is saved.
        rules.Validate("slug", client => client.Slug, (client, context) =>
        {
            if (!Slugs.IsWellFormed(client.Slug))
                context.Errors.Add(nameof(client.Slug), "invalid", messageKey: "not_a_slug");
        }).AllowBlank();
        rules.Validates(client => client.Slug).Uniqueness().Named(RuleNames.Uniqueness).IfNoErrorYet().AllowBlank();

        rules.Validates(client => client.MemberLimit).Numericality(greaterThanOrEqualTo: 0).Named("member_limit").AllowNull();
    }
}
