using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Validation;

/// <summary>What a rule is given besides its record.</summary>
public sealed partial class RuleContext
{
    private Rule? _rule;
    private int _item = -1;
    private object? _value;

    internal RuleContext(ValidationErrors errors, ValidationRequest request, RecordValidator validator, CancellationToken cancellationToken)
    {
        Errors = errors;
        Request = request;
        Validator = validator;
        CancellationToken = cancellationToken;
    }

    public object Record => Errors.Record;

    public ValidationErrors Errors { get; }

    /// <summary>The current scope's services.</summary>
    public IServiceProvider Services => Validator.Services;

    public IReadOnlyList<string> Contexts => Request.Contexts;

    public object? State => Request.State;

    /// <summary>The context that is saving the record, if one is.</summary>
    public DbContext? Database => Request.Database;

    public CancellationToken CancellationToken { get; }

    /// <summary>The property that the running rule is tied to, with the index if it is checking an item of a list.</summary>
    public string? Property => _item < 0 ? _rule?.Property : $"{_rule?.Property}[{_item}]";

    internal ValidationRequest Request { get; }

    internal RecordValidator Validator { get; }

    /// <summary>Adds an error to the running rule's property, or to the record if it has none.</summary>
    public void Fail(string code, params (string Name, object? Value)[] values) => Fail(code, null, values);

    internal void Fail(string code, string? messageKey, (string Name, object? Value)[] values)
    {
        var all = new Dictionary<string, object?>(values.Length + 1);
        if (_rule?.Property is not null) all["value"] = _rule.Read is { } read ? read(Record) : _value;
        foreach (var (name, value) in values) all[name] = value;
        Errors.Add(Property, code, messageKey: messageKey, values: all);
    }

    /// <summary>DbContext.Entry would look for changes in the record's parent too, and so go through all its children.</summary>
    internal EntityEntry EntryOf(object record, DbContext database) => Request.Pending?.Find(record) ?? database.Entry(record);

    internal void Enter(Rule rule) => (_rule, _item, _value) = (rule, -1, null);

    /// <summary>Moves on to a value, and says whether the running rule is to check it.</summary>
    internal bool Visit<TValue>(TValue value)
    {
        _value = value;
        return !_rule!.Allows(_value);
    }

    internal bool VisitItem<TItem>(TItem item, int index)
    {
        _item = index;
        return Visit(item) && !(_rule!.IfNoErrorYet && !Errors.IsEmpty && Errors.Includes(Property));
    }
}
