import 'dart:convert';
import 'dart:io' show exit, stdout;
import 'dart:typed_data';

import 'gen/dart/lab.dart';
import 'gen/dart/names.dart' show NamesServiceClient;
import 'gen/dart/stock.dart' show StockServiceClient;

const fileName = 'a "b"\r\n 日本語 100%.txt';

void say(String line) => stdout.add(utf8.encode('$line\n'));

/// Prints the outcome of one call. Anything but the client's own kind of error ends the run.
Future<void> report(Future<Object?> Function() call) async {
  try {
    say('OK ${jsonEncode(await call())}');
  } on RpcException catch (error) {
    final details = [
      for (final detail in error.details) {'path': detail.path, 'message': detail.message},
    ];
    say('FAIL ${jsonEncode({'status': error.status, 'message': error.message, 'details': details})}');
  }
}

Future<void> reportVoid(Future<void> Function() call) => report(() async {
  await call();
  return null;
});

Future<void> reportStream(Stream<Tick> ticks) => report(() async {
  await for (final tick in ticks) {
    await report(() async => [tick.n, tick.text.length]);
  }
  return 'end';
});

Future<int> size(Content content) => content.body.fold<int>(0, (total, chunk) => total + chunk.length);

List<String> texts(List<Object?> values) => [for (final value in values) '$value'];

CallOptions within(int milliseconds) => CallOptions(timeout: Duration(milliseconds: milliseconds));

Order plainOrder(List<Item> items) => Order(
  id: BigInt.one,
  state: State.open,
  payment: const Cash(),
  items: items,
  placedAt: DateTime.fromMillisecondsSinceEpoch(0),
  note: 'ring',
  priority: 0,
);

Future<void> main(List<String> arguments) async {
  await runCase(arguments[0], arguments[1], arguments[2]);
  await stdout.flush();
  exit(0);
}

Future<void> runCase(String name, String url, String deadUrl) async {
  final lab = LabServiceClient(url);
  LabServiceClient under(String base) => LabServiceClient('$url/$base/');
  switch (name) {
    case 'basics':
      await report(() => lab.add(5, 2.5));
      await report(() => lab.greet('Ann'));
      await report(() => lab.greet('Ann', greeting: 'Hi'));
      await reportVoid(() => lab.ping());
      await report(() => lab.maybe(true));
      await report(() => lab.maybe(false));
    case 'roundTrip':
      for (final index in [0, 1, 2]) {
        await report(() async => await lab.check(index, await lab.sample(index)));
      }
    case 'read':
      await report(() async {
        final order = await lab.lastOrder();
        final last4 = switch (order.payment) {
          Card(:final last4) => last4,
          Cash() => 'cash',
          PaymentUnknown() => 'unknown',
        };
        final item = order.items.first;
        final placed = order.placedAt.millisecondsSinceEpoch;
        return texts([order.id, order.state, last4, item.sku, item.quantity, placed, order.note ?? 'no note']);
      });
    case 'build':
      final order = Order(
        id: BigInt.two.pow(70),
        state: State.paid,
        payment: const Card(last4: '1111'),
        items: const [Item(sku: 'tea', quantity: 2), Item(sku: 'jam', quantity: 1)],
        placedAt: DateTime.fromMillisecondsSinceEpoch(1500),
      );
      await report(() => lab.place(order));
      await report(() => lab.place(plainOrder([])));
    case 'query':
      for (final search in await lab.searchSamples()) {
        await report(() => lab.search(search));
      }
    case 'paths':
      await report(() => lab.key('a/b?c#d %2F+é😀'));
      await report(() => lab.remove('a/b c/d.txt', true));
      await report(() => lab.remove('/a//b', false));
      await report(() => lab.rename(const Rename(user: RenameUser(id: '7/8', name: 'Ann'))));
    case 'refusedPaths':
      for (final key in ['', '.', '..', 'all']) {
        await report(() => lab.key(key));
      }
      await report(() => lab.remove('a/../b', true));
    case 'errors':
      await reportVoid(() => lab.fail(404));
      await reportVoid(() => lab.fail(500));
      await report(() => lab.place(plainOrder(const [Item(sku: '', quantity: 1)])));
    case 'otherServers':
      for (final base in ['abide', 'oto', 'proxy', 'html', 'misfit']) {
        await report(() => under(base).lastOrder());
      }
      await reportVoid(() => LabServiceClient(deadUrl).ping());
    case 'identity':
      final own = LabServiceClient(url, options: const CallOptions(authorization: 'Bearer own'));
      const given = CallOptions(authorization: 'Bearer given', metadata: {'note': 'a "b"\r\n日本語 😀', 'count': 2});
      await report(() => lab.whoami());
      await report(() => own.whoami());
      await report(() => own.whoami(options: given));
      await report(() => lab.whoami(options: const CallOptions(authorization: 'secret\r\nX-Evil: 1')));
    case 'timeouts':
      final hasty = LabServiceClient(url, options: within(200));
      await report(() => lab.sleep(0));
      await report(() => lab.sleep(0, options: within(20000)));
      await report(() => lab.sleep(20000, options: within(200)));
      await report(() => hasty.sleep(20000));
      await report(() => hasty.sleep(400, options: within(20000)));
    case 'newerServer':
      final order = await under('newer').lastOrder();
      final payment = order.payment is PaymentUnknown ? 'unknown payment' : 'known payment';
      await report(() async => texts([order.state, payment, order.items.length, order.placedAt.millisecondsSinceEpoch]));
      await report(() => under('newer').place(order));
    case 'download':
      await report(() async {
        final note = await lab.download('note');
        return texts([await note.readAsString(), note.type, note.length, note.fileName]);
      });
      await report(() async => await size(await lab.download('big')));
      await report(() async {
        final tail = await lab.download('note', options: const CallOptions(headers: {'Range': 'bytes=3-'}));
        return texts([await tail.readAsString(), tail.range?.start, tail.range?.end, tail.range?.size]);
      });
      await report(() => lab.download('missing'));
      await report(() async => await size(await lab.download('cut')));
    case 'redirects':
      const options = CallOptions(authorization: 'Bearer own', headers: {'X-Api-Key': 'key'});
      final own = LabServiceClient(url, options: options);
      for (final where in ['home', 'away']) {
        await report(() async {
          final content = await own.moved(where, options: const CallOptions(metadata: {'tenant': 'north'}));
          return await content.readAsString();
        });
      }
    case 'upload':
      final small = Content.text('héllo', type: 'text/csv', fileName: fileName);
      await report(() => lab.upload(Upload(folder: 'a/b', tags: ['x', 'y'], file: small)));
      // A stream whose length is not known.
      final big = Content(Stream<List<int>>.fromIterable([for (var i = 0; i < 8; i++) Uint8List(1 << 20)]));
      await report(() => lab.upload(Upload(folder: 'big', tags: [], file: big)));
    case 'multipart':
      final cover = Content.text('\r\n--', type: 'image/png', fileName: fileName);
      final pages = [
        Content.text('', type: 'text/plain', fileName: '1.txt'),
        Content.text('two', type: 'text/plain', fileName: '2.txt'),
      ];
      await report(() => lab.submit(Submission(title: 'a\nb', cover: cover, pages: pages)));
      await report(() => lab.submit(const Submission(title: '', pages: [])));
    case 'streams':
      await reportStream(lab.ticks(3, 'end'));
      await reportStream(lab.ticks(1, 'error'));
      await reportStream(under('cut').ticks(1, 'end'));
    case 'leaveStream':
      await for (final tick in lab.ticks(1, 'never')) {
        await report(() async => [tick.n, tick.text.length]);
        break;
      }
      await report(() => lab.ticksClosed());
      await reportStream(lab.ticks(1, 'never', options: within(1500)));
      await report(() => lab.ticksClosed());
    case 'twoServices':
      await report(() => lab.add(1, 2));
      await report(() async {
        final item = await StockServiceClient(url).find('tea');
        return [item.shelf, item.state.value];
      });
    case 'names':
      final names = NamesServiceClient(url);
      await report(() async => await names.check(await names.sample()));
  }
}
