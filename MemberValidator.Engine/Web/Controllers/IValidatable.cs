using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;

/// <summary>
/// Gives the methods of <see cref="Validatable"/> to a controller or page that has another base class, as
/// <c>this.CertifyAsync(...)</c> and so on. Controllers and page models have both properties already.
/// </summary>
public interface IValidatable
{
    HttpContext HttpContext { get; }

    ModelStateDictionary ModelState { get; }
}

public static class ValidatableExtensions
{
    public static Task<Certification> CertifyAsync(
        this IValidatable host, MemberParams input, MemberChannel channel = MemberChannel.Admin, bool permission = false) =>
        host.NoteErrorsAsync(
            FormBinding.Of(host, input), token => host.Service<ICertifier>().CertifyAsync(input, channel, permission, token));

    public static Task<Certification> CertifyAsync(
        this IValidatable host, MemberBase member, MemberChannel channel = MemberChannel.Admin, bool permission = false) =>
        host.NoteErrorsAsync(
            FormBinding.Of(host, member), token => host.Service<ICertifier>().CertifyAsync(member, channel, permission, token));

    public static Task<Certification> RecertifyAsync(this IValidatable host, MemberBase member, bool dateCheck = true) =>
        host.Service<IRecertifier>().RecertifyAsync(member, dateCheck, host.HttpContext.RequestAborted);

    public static Task<Certification> ManualOverrideAsync(this IValidatable host, MemberParams input, string? reason) =>
        host.NoteErrorsAsync(
            FormBinding.Of(host, input), token => host.Service<IManualOverrider>().ManualOverrideAsync(input, reason, token));

    public static Task<Certification> ManualOverrideAsync(this IValidatable host, MemberBase member, string? reason) =>
        host.NoteErrorsAsync(
            FormBinding.Of(host, member), token => host.Service<IManualOverrider>().ManualOverrideAsync(member, reason, token));

    public static Task<SpotCheckResult> SpotCheckAsync(this IValidatable host, string? email) =>
        host.Service<ISpotChecker>().SpotCheckAsync(email, host.HttpContext.RequestAborted);

    public static Task<PreFlightResult> PreFlightAsync(this IValidatable host, string? email, long clientId) =>
        host.Service<IPreFlighter>().PreFlightAsync(email, clientId, host.HttpContext.RequestAborted);

    private static T Service<T>(this IValidatable host) => host.HttpContext.RequestServices.GetService<T>()
        ?? throw new InvalidOperationException("MemberValidator's services are missing. Call builder.Services.AddMemberValidator().");

    private static async Task<Certification> NoteErrorsAsync(
        this IValidatable host, FormBinding binding, Func<CancellationToken, Task<Certification>> add)
    {
        var result = await add(host.HttpContext.RequestAborted);
        binding.Show(result.Errors);
        return result;
    }
}
