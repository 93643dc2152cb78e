using MemberValidator.Imports.Reading;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace MemberValidator.Web;

/// <summary>Reads a form within limits of our own, whatever the host's are.</summary>
internal static class PostedForm
{
    public const int MaxBytes = 64 * 1024;
    public const int MaxPastedBytes = 4 * 1024 * 1024;
    private const int MaxFields = 64;

    /// <summary>Throws <see cref="BadHttpRequestException"/> for a body that is too large or is no form.</summary>
    public static async Task<IFormCollection> ReadAsync(HttpContext http, long maxFileBytes)
    {
        var request = http.Request;
        var maxText = maxFileBytes > 0 ? MaxPastedBytes : MaxBytes;
        var maxBody = maxText + maxFileBytes;
        if (request.ContentLength > maxBody)
            throw TooLarge();
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } size)
            size.MaxRequestBodySize = maxBody;
        if (!request.HasFormContentType)
            return FormCollection.Empty;

        try
        {
            var limits = new FormOptions { ValueCountLimit = MaxFields, ValueLengthLimit = maxText, MultipartBodyLengthLimit = maxBody };
            var form = await request.ReadFormAsync(limits, http.RequestAborted);

            // The reader applies no limit to the text of a multipart form.
            return form.Any(field => field.Value.Any(text => text?.Length > maxText)) ? throw TooLarge() : form;
        }
        catch (Exception malformed) when (malformed is InvalidDataException or NotSupportedException
            || (malformed is IOException and not BadHttpRequestException && !ScratchFile.IsDiskFull(malformed)))
        {
            throw new BadHttpRequestException("The form cannot be read.", malformed);
        }
    }

    private static BadHttpRequestException TooLarge() => new("The form is too large.", StatusCodes.Status413PayloadTooLarge);
}
