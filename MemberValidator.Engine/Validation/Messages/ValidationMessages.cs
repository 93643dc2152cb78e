namespace MemberValidator.Validation;

/// <summary>Names the .resx with the built-in rules' texts.</summary>
internal sealed class ValidationMessages;
