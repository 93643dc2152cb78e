namespace MemberValidator.Validation;

/// <summary>An assertion of <see cref="RuleTester"/> did not hold. Every test framework reports it as a failure.</summary>
public sealed class RuleAssertionException(string message) : Exception(message);
