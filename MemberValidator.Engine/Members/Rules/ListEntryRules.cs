using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>What the operator's lists share: a well-formed value, and a client that exists if one is named.</summary>
internal abstract class ListEntryRules<T> : RuleSet<T>
    where T : EngineRecord
{
    protected override void Define(RuleBook<T> rules)
    {
        rules.Validate(RuleNames.Format, (record, context) =>
        {
            if (ListEntry.Of(record) is not { StoredForm: null } entry)
                return;
            if (string.IsNullOrWhiteSpace(entry.Given))
                context.Errors.Add(entry.Property, "blank");
            else
                context.Errors.Add(entry.Property, "invalid", messageKey: entry.MessageKey);
        });

        // An id of zero belongs to a client that is new in the same save.
        rules.Validate(RuleNames.Client, async (record, context) =>
        {
            if (ClientIdOf(record) is { } id and > 0 && context.Database is { } db
                && await db.FindRecordAsync<ClientBase>(id, context.CancellationToken) is null)
            {
                context.Errors.Add(nameof(ExclusivityBase.ClientId), "required");
            }
        });
    }

    protected virtual long? ClientIdOf(T record) => null;
}

[Singleton]
internal sealed class SpamTrapRules : ListEntryRules<SpamTrapBase>
{
    protected override void Define(RuleBook<SpamTrapBase> rules)
    {
        base.Define(rules);
        rules.Validates(trap => trap.Value).Uniqueness().Named(RuleNames.Uniqueness).IfNoErrorYet();
        rules.Validate("reported_by", trap => trap.ReportedBy, (trap, context) =>
            StorableText.Check(context.Errors, nameof(trap.ReportedBy), trap.ReportedBy, Lengths.Actor));
    }
}

[Singleton]
internal sealed class ExclusivityRules : ListEntryRules<ExclusivityBase>
{
    protected override void Define(RuleBook<ExclusivityBase> rules)
    {
        base.Define(rules);
        rules.Validates(reservation => reservation.Value).Uniqueness().Named(RuleNames.Uniqueness).IfNoErrorYet();
    }

    protected override long? ClientIdOf(ExclusivityBase record) => record.ClientId;
}

[Singleton]
internal sealed class AddressRuleRules : ListEntryRules<AddressRuleBase>
{
    protected override long? ClientIdOf(AddressRuleBase record) => record.ClientId;
}

[Singleton]
internal sealed class SuppressionRules : ListEntryRules<SuppressionBase>
{
    protected override long? ClientIdOf(SuppressionBase record) => record.ClientId;
}
