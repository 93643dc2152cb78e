namespace MemberValidator.Imports.Reading;

internal static class ScratchFile
{
    /// <summary>A private temporary file that is gone once closed, even if the process is killed.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var onWindows = OperatingSystem.IsWindows();
        var options = onWindows ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 64 * 1024, options);
        if (!onWindows)
            File.Delete(path);
        return file;
    }

    /// <summary>False if the source is longer than the limit. The copy then stops soon after it.</summary>
    public static async Task<bool> CopyAsync(Stream source, Stream target, long maxBytes, CancellationToken cancellationToken)
    {
        var buffer = new byte[16 * 1024];
        while (target.Position <= maxBytes && await source.ReadAsync(buffer, cancellationToken) is > 0 and var read)
            target.Write(buffer, 0, read);
        return target.Position <= maxBytes;
    }

    /// <summary>By the error numbers of Unix and Windows. It is the server's fault, and must not be blamed on the file.</summary>
    public static bool IsDiskFull(Exception error) => error is IOException { HResult: 28 or unchecked((int)0x80070070) };
}
