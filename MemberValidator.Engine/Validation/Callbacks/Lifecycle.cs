namespace MemberValidator.Validation;

/// <summary>The steps that callbacks hang on. <see cref="Save"/> encloses <see cref="Create"/> and <see cref="Update"/>.</summary>
public enum Lifecycle
{
    Validation,
    Save,
    Create,
    Update,
    Delete,
    Commit,
    Rollback,
}

/// <summary>What a save does to a record.</summary>
public enum ChangeKind
{
    Create,
    Update,
    Delete,
}
