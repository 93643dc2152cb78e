using MemberValidator.Members;
using MemberValidator.Models;
using Microsoft.AspNetCore.Mvc;

/// <summary>
/// A controller with the engine's five methods, none of which is an action. A controller that has another base class
/// implements <see cref="IValidatable"/> instead.
/// </summary>
public abstract class Validatable : Controller, IValidatable
{
    /// <summary>Adds a member through every rule. Errors are returned, and copied to <c>ModelState</c>.</summary>
    [NonAction]
    public virtual Task<Certification> CertifyAsync(
        MemberParams input, MemberChannel channel = MemberChannel.Admin, bool permission = false) =>
        ValidatableExtensions.CertifyAsync(this, input, channel, permission);

    /// <summary>The same for a member built in code, whose status and channel are set here.</summary>
    [NonAction]
    public virtual Task<Certification> CertifyAsync(
        MemberBase member, MemberChannel channel = MemberChannel.Admin, bool permission = false) =>
        ValidatableExtensions.CertifyAsync(this, member, channel, permission);

    /// <summary>Checks a stored member again. With <paramref name="dateCheck"/> false it does nothing.</summary>
    [NonAction]
    public virtual Task<Certification> RecertifyAsync(MemberBase member, bool dateCheck = true) =>
        ValidatableExtensions.RecertifyAsync(this, member, dateCheck);

    /// <summary>Adds a member past every rule. For administrators only.</summary>
    [NonAction]
    public virtual Task<Certification> ManualOverrideAsync(MemberParams input, string? reason) =>
        ValidatableExtensions.ManualOverrideAsync(this, input, reason);

    /// <summary>The same for a member built in code.</summary>
    [NonAction]
    public virtual Task<Certification> ManualOverrideAsync(MemberBase member, string? reason) =>
        ValidatableExtensions.ManualOverrideAsync(this, member, reason);

    /// <summary>The verifier's view of one address.</summary>
    [NonAction]
    public virtual Task<SpotCheckResult> SpotCheckAsync(string? email) => ValidatableExtensions.SpotCheckAsync(this, email);

    /// <summary>Every rule that needs no network, and a typo hint. Writes nothing.</summary>
    [NonAction]
    public virtual Task<PreFlightResult> PreFlightAsync(string? email, long clientId) =>
        ValidatableExtensions.PreFlightAsync(this, email, clientId);
}
