using MemberValidator.Validation;

/// <summary>A save was refused because a record broke its rules. Nothing was written.</summary>
public class RecordInvalidException(object record, ValidationErrors errors) : Exception
{
    public object Record { get; } = record;

    public ValidationErrors Errors { get; } = errors;

    public override string Message => Errors.Summary();
}
