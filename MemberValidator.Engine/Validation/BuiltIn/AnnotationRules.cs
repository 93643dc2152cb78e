using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore.Metadata;

namespace MemberValidator.Validation;

/// <summary>Turns a column's DataAnnotations, and the length that EF's model gives it, into rules with the usual codes.</summary>
internal static class AnnotationRules
{
    /// <summary>The first part of each such rule's name. The property and the kind follow.</summary>
    public const string Family = "annotations";

    private const string Presence = "presence";
    private const string Length = "length";

    public static IEnumerable<Rule> Of(PropertyInfo property)
    {
        if (property.GetMethod is not { IsStatic: false } read || read.GetParameters().Length > 0 || !HoldsValues(property.PropertyType))
            yield break;

        foreach (var attribute in property.GetCustomAttributes<ValidationAttribute>().OrderBy(each => each is not RequiredAttribute))
        {
            var hasOwnWords = HasOwnWords(attribute);
            yield return RuleFor(property, KindOf(attribute), (value, context) => Check(attribute, hasOwnWords, value, context));
        }

        if (property.PropertyType == typeof(string) && property.CanWrite)
            yield return RuleFor(property, Length, CheckMappedLength);
    }

    /// <summary>Whether the database itself would refuse what the rule does, so that not even a manual override can skip it.</summary>
    public static bool GuardsAColumn(RuleInfo rule) =>
        rule.Kind is Presence or Length && rule.Name.StartsWith($"{Family}.", StringComparison.Ordinal);

    /// <summary>A navigation holds records. [Required] on one speaks of its foreign key, and it need not be loaded.</summary>
    public static bool HoldsValues(Type type) => type.IsValueType || type == typeof(string) || type == typeof(Uri)
        || (type.IsAssignableTo(typeof(IEnumerable))
            && (type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments) is [_, ..] items && items.All(HoldsValues));

    private static Rule RuleFor(PropertyInfo property, string kind, Action<object?, RuleContext> check)
    {
        var values = new OneValue<object, object?>(property.Name, property.GetValue);

        // A host's own rule may have refused the value already, and one error is enough.
        return new($"{Family}.{property.Name}.{kind}", kind, property.Name, values.Check(check)) { IfNoErrorYet = true, IsImplied = true };
    }

    private static string KindOf(ValidationAttribute attribute) => attribute switch
    {
        RequiredAttribute => Presence,
        MaxLengthAttribute or MinLengthAttribute or StringLengthAttribute or LengthAttribute => Length,
        RangeAttribute or AllowedValuesAttribute => "inclusion",
        DeniedValuesAttribute => "exclusion",
        _ => "format",
    };

    private static void Check(ValidationAttribute attribute, bool hasOwnWords, object? value, RuleContext context)
    {
        if (FailureOf(attribute, value, context) is not { } failure || IsUnchangedOrGenerated(value, context))
            return;

        Fail(attribute, value, context);
        if (hasOwnWords && failure.ErrorMessage is { } sentence)
            (context.Errors[^1].Write, context.Errors[^1].IsSentence) = (_ => sentence, true);
    }

    private static void CheckMappedLength(object? value, RuleContext context)
    {
        if (value is string text && ColumnOf(context) is { } column && column.GetMaxLength() is > 0 and var most && text.Length > most
            && column.GetValueConverter() is null && !IsUnchangedOrGenerated(value, context))
        {
            context.Fail("too_long", ("count", most));
        }
    }

    private static ValidationResult? FailureOf(ValidationAttribute attribute, object? value, RuleContext context)
    {
        try
        {
            return attribute.GetValidationResult(value, new(context.Record, context.Services, null) { MemberName = context.Property });
        }
        catch (Exception exception) when (exception is RegexMatchTimeoutException or OverflowException)
        {
            return new ValidationResult(null);
        }
    }

    private static void Fail(ValidationAttribute attribute, object? value, RuleContext context)
    {
        var (least, most) = attribute switch
        {
            MaxLengthAttribute limit => (0, limit.Length),
            MinLengthAttribute limit => (limit.Length, int.MaxValue),
            StringLengthAttribute limits => (limits.MinimumLength, limits.MaximumLength),
            LengthAttribute limits => (limits.MinimumLength, limits.MaximumLength),
            _ => default,
        };
        var kind = KindOf(attribute);
        if (kind == Length && (value is string text ? text.Length : AnyValue.LengthOf(value)) < least)
            context.Fail("too_short", ("count", least));
        else if (kind == Length)
            context.Fail("too_long", ("count", most));
        else if (attribute is RangeAttribute { MinimumIsExclusive: false, MaximumIsExclusive: false } range)
            context.Fail(kind, "out_of_range", [("minimum", range.Minimum), ("maximum", range.Maximum)]);
        else
            context.Fail(kind switch { Presence => "blank", "format" => "invalid", _ => kind });
    }

    /// <summary>Whether the host wrote the attribute or its message. Some of .NET's own start with a message, in English.</summary>
    private static bool HasOwnWords(ValidationAttribute attribute) =>
        attribute is CustomValidationAttribute or CompareAttribute
        || attribute.GetType().Assembly != typeof(ValidationAttribute).Assembly
        || attribute.ErrorMessageResourceName is not null
        || attribute.ErrorMessage != UntouchedOneLike(attribute)?.ErrorMessage;

    private static ValidationAttribute? UntouchedOneLike(ValidationAttribute attribute) => attribute switch
    {
        AllowedValuesAttribute => new AllowedValuesAttribute(),
        DeniedValuesAttribute => new DeniedValuesAttribute(),
        _ => attribute.GetType().GetConstructor([])?.Invoke(null) as ValidationAttribute,
    };

    /// <summary>
    /// Two values are not checked: one that this save does not change, which must not keep an old row from being saved, and a null that
    /// the database will fill in.
    /// </summary>
    private static bool IsUnchangedOrGenerated(object? value, RuleContext context) => ColumnOf(context) is { } column
        && ((value is null && column.ValueGenerated != ValueGenerated.Never)
            || (context.EntryOf(context.Record, context.Database!) is { State: EntityState.Modified or EntityState.Unchanged } entry
                && !entry.Property(column).IsModified));

    private static IProperty? ColumnOf(RuleContext context) =>
        context.Database?.Model.FindRuntimeEntityType(context.Record.GetType())?.FindProperty(context.Property!);
}
