namespace MemberValidator.Verification;

/// <summary>
/// Tells whether an address is real. It is a scoped service, and each call gets a scope of its own, since calls run side by side.
/// The engine sets the deadline, and takes an exception or a late answer for <see cref="Models.Verdict.Unknown"/>.
/// </summary>
public interface IEmailVerifier
{
    /// <summary>Stored with each verdict. Any name but <c>Dns</c> and <c>None</c> counts as a paid check of the mailbox.</summary>
    string Name { get; }

    /// <summary>Checks a well-formed address, given in its stored form: lower case, with an ASCII domain.</summary>
    Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken);
}
