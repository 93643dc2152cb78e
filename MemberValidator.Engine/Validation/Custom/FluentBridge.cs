using System.Text.Json;
using FluentValidation;

namespace MemberValidator.Validation;

/// <summary>Runs a host's own FluentValidation validator, and keeps its failures' words.</summary>
internal static class FluentBridge
{
    public static async Task RunAsync<TValue>(IValidator<TValue> validator, TValue value, string? path, RuleContext context)
    {
        if (value is null) return;
        var result = await validator.ValidateAsync(value, context.CancellationToken).ConfigureAwait(false);
        foreach (var failure in result.Errors)
        {
            var property = string.IsNullOrEmpty(failure.PropertyName) ? path
                : path is null ? failure.PropertyName : $"{path}.{failure.PropertyName}";
            var values = new Dictionary<string, object?> { ["value"] = failure.AttemptedValue };
            var error = context.Errors.Add(property, CodeOf(failure.ErrorCode), values: values);
            (error.Write, error.IsSentence) = (_ => failure.ErrorMessage, true);
        }
    }

    /// <summary>A rule with no code of its own reports its class's name: "CreditCardValidator" becomes <c>credit_card</c>.</summary>
    private static string CodeOf(string? code) => code switch
    {
        null or "" or "PredicateValidator" or "AsyncPredicateValidator" => "invalid",
        _ when code.IndexOf("Validator", StringComparison.Ordinal) is > 0 and var end =>
            JsonNamingPolicy.SnakeCaseLower.ConvertName(code[..end]),
        _ => code,
    };
}
