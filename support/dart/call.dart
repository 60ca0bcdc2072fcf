import 'dart:async';

import 'errors.dart';

/// The life of one call: its timeout, its cancellation and its connection.
final class Call {
  Call(this.timeout, List<Future<void>?> cancels) {
    final limit = timeout;
    if (limit != null) _timer = Timer(limit, () => _fail(const RpcException(504, 'The call took too long.')));
    for (final cancel in cancels) {
      cancel?.whenComplete(() => _fail(const RpcException(499, 'The call was cancelled.'))).ignore();
    }
  }

  final Duration? timeout;

  /// The field of the result that the reply will be, if it is not the whole.
  String? responseBody;

  final _failed = Completer<RpcException>();
  final _released = Completer<void>();
  Timer? _timer;
  RpcException? _reason;

  /// Completes when the HTTP request is no longer wanted.
  Future<void> get released => _released.future;

  /// Stops the clock, and aborts the HTTP request if it is still going.
  void release() {
    _timer?.cancel();
    if (!_released.isCompleted) _released.complete();
  }

  void _fail(RpcException reason) {
    if (_released.isCompleted) return;
    _reason = reason;
    _failed.complete(reason);
    release();
  }

  RpcException _explain(Object error, String message) =>
      _reason ?? (error is RpcException ? error : RpcException(503, message, cause: error));

  /// Waits for [work] while the call lasts, even if the HTTP client cannot abort.
  Future<T> guard<T>(Future<T> Function() work) async {
    try {
      return await Future.any<T>([work(), _failed.future.then<T>((reason) => throw reason)]);
    } catch (error) {
      throw _explain(error, 'The server cannot be reached.');
    }
  }

  /// Passes on [source] while the call lasts. Leaving it releases the call.
  Stream<T> watch<T>(Stream<T> source) {
    final output = StreamController<T>();
    void end(Object? error) {
      if (output.isClosed) return;
      if (error != null) output.addError(_explain(error, 'The reply broke off.'));
      output.close().ignore();
    }

    output.onListen = () {
      final input = source.listen(
        (item) {
          if (!output.isClosed) output.add(item);
        },
        onError: (Object error) => end(error),
        onDone: () => end(_reason),
      );
      output.onPause = input.pause;
      output.onResume = input.resume;
      output.onCancel = () {
        release();
        // Not awaited: a generator notices only once its next event has come.
        input.cancel().ignore();
      };
      _failed.future.then<void>(end).ignore();
    };
    return output.stream;
  }
}
