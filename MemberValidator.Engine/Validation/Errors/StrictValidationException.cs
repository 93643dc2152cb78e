namespace MemberValidator.Validation;

/// <summary>A rule marked <c>Strict()</c> failed. The message is the error's full message.</summary>
public sealed class StrictValidationException(ValidationError error) : Exception(error.FullMessage)
{
    public ValidationError Error { get; } = error;
}
