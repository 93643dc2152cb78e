using System.Text;
using MemberValidator.Imports.Reading;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace MemberValidator.Web;

/// <summary>How much one kind of form may hold.</summary>
/// <param name="FileBytes">Zero for a form that takes no upload.</param>
/// <param name="LongFieldStatus">The status that answers a text field over its limit.</param>
internal sealed record FormLimits(
    long BodyBytes, long FileBytes, int FieldBytes, int Fields, int LongFieldStatus = StatusCodes.Status413PayloadTooLarge)
{
    private const int TextBytes = 64 * 1024;
    private const int PastedBytes = 4 * 1024 * 1024;
    private const int PageFields = 64;

    public static FormLimits Page { get; } = new(TextBytes, FileBytes: 0, TextBytes, PageFields);

    // A file that is a little too large is still read, so that the page can show the import's own error beside the field.
    public static FormLimits UploadPage(long maxFileBytes) =>
        new(maxFileBytes + PastedBytes, maxFileBytes + PastedBytes, PastedBytes, PageFields);

    public static FormLimits UploadApi(long maxFileBytes) =>
        new(maxFileBytes + (256 * 1024), maxFileBytes, FieldBytes: 4096, Fields: 32, StatusCodes.Status400BadRequest);
}

/// <summary>Reads the forms and uploads of the pages and the API, within limits of our own, whatever the host's are.</summary>
internal static class PostedForm
{
    public const string FileField = "file";

    /// <summary>Throws <see cref="BadHttpRequestException"/> for a body that is malformed or too large.</summary>
    public static async Task<IFormCollection> ReadAsync(HttpContext http, FormLimits limits)
    {
        var request = http.Request;
        if (request.ContentLength > limits.BodyBytes)
            throw TooLarge();
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
            serverLimit.MaxRequestBodySize = limits.BodyBytes;

        try
        {
            // If a host's middleware has read the form already, the body is used up and only ASP.NET Core's copy is left.
            var isUnread = http.Features.Get<IFormFeature>()?.Form is null;

            // The result is put on the request, where the anti-forgery check looks for its token.
            if (limits.FileBytes > 0 && isUnread && BoundaryOf(request) is { } boundary)
                return request.Form = await ReadUploadAsync(http, boundary, limits);
            return request.HasFormContentType ? await ReadFieldsAsync(request, limits) : FormCollection.Empty;
        }
        catch (Exception malformed) when (malformed is InvalidDataException or NotSupportedException
            || (malformed is IOException and not BadHttpRequestException && !ScratchFile.IsDiskFull(malformed)))
        {
            throw new BadHttpRequestException("The body is not well-formed multipart/form-data.", malformed);
        }
    }

    /// <summary>Null unless the body is multipart.</summary>
    public static string? BoundaryOf(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 and <= 200 } boundary
            ? boundary.Value
            : null;

    private static async Task<IFormCollection> ReadFieldsAsync(HttpRequest request, FormLimits limits)
    {
        var options = new FormOptions
        {
            ValueCountLimit = limits.Fields,
            ValueLengthLimit = limits.FieldBytes,
            MultipartBodyLengthLimit = limits.BodyBytes,
        };
        var form = await request.ReadFormAsync(options, request.HttpContext.RequestAborted);

        // ASP.NET Core does not apply ValueLengthLimit to the text fields of a multipart form.
        return form.Any(field => field.Value.Any(text => text?.Length > limits.FieldBytes)) ? throw TooLarge() : form;
    }

    // ASP.NET Core's own reader buffers an upload in a named temporary file, which a killed process leaves on the disk, addresses and
    // all. So the parts are read here, and the file goes to a scratch file.
    private static async Task<IFormCollection> ReadUploadAsync(HttpContext http, string boundary, FormLimits limits)
    {
        var (fields, files) = (new KeyValueAccumulator(), new FormFileCollection());
        var reader = new MultipartReader(boundary, http.Request.Body, 64 * 1024) { BodyLengthLimit = null };
        for (var parts = 1; await reader.ReadNextSectionAsync(http.RequestAborted) is { } part; parts++)
        {
            var disposition = part.GetContentDispositionHeader();
            var name = HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").ToString();
            var isFile = name.Equals(FileField, StringComparison.OrdinalIgnoreCase);
            if (parts > limits.Fields || (isFile && files.Count > 0))
                throw new BadHttpRequestException($"Send one file, and at most {limits.Fields} parts.");

            if (isFile)
            {
                files.Add(await ReadFileAsync(http, part.Body, disposition!, limits));
                continue;
            }

            using var value = new MemoryStream();
            var isOtherFile = disposition?.IsFileDisposition() == true;
            if (isOtherFile || !await ScratchFile.CopyAsync(part.Body, value, limits.FieldBytes, http.RequestAborted))
            {
                throw new BadHttpRequestException(
                    $"Name the spreadsheet's part '{FileField}'. Any other is a field of at most {limits.FieldBytes} bytes.",
                    isOtherFile ? StatusCodes.Status400BadRequest : limits.LongFieldStatus);
            }

            fields.Append(name, Encoding.UTF8.GetString(value.ToArray()));
        }

        return new FormCollection(fields.GetResults(), files);
    }

    private static async Task<FormFile> ReadFileAsync(
        HttpContext http, Stream content, ContentDispositionHeaderValue disposition, FormLimits limits)
    {
        var copy = ScratchFile.Create();
        http.Response.RegisterForDisposeAsync(copy);
        if (!await ScratchFile.CopyAsync(content, copy, limits.FileBytes, http.RequestAborted))
            throw TooLarge();

        copy.Position = 0;
        var fileName = HeaderUtilities.RemoveQuotes(disposition.FileNameStar.HasValue ? disposition.FileNameStar : disposition.FileName);
        return new FormFile(copy, 0, copy.Length, FileField, fileName.ToString()) { Headers = new HeaderDictionary() };
    }

    private static BadHttpRequestException TooLarge() => new("The form is too large.", StatusCodes.Status413PayloadTooLarge);
}
