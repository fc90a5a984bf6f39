package org.msebudget.archive.netcdf;

import static io.jhdf.Utils.readBytesAsUnsignedLong;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A node's attributes, for {@link JhdfFormat}. More than eight of them lie in a fractal heap, and
 * jHDF's own reader of that fails on the gaps that a history of a few kilobytes leaves in it.
 */
final class JhdfAttributes {
  private final HdfBackingStorage storage;
  private final int addressBytes;
  private final int blocksInRow;
  private final long firstBlockSize;
  private final long largestBlockSize;
  private final int offsetBytes;
  private final long root;
  private final int rows;

  /** Reads the table of block sizes from the header of the heap at this address. */
  private JhdfAttributes(HdfBackingStorage storage, long heap) {
    this.storage = storage;
    addressBytes = storage.getSizeOfOffsets();
    int lengthBytes = storage.getSizeOfLengths();
    long table = heap + 14 + 10L * lengthBytes + 2L * addressBytes;
    ByteBuffer header = storage.readBufferFromAddress(table, 8 + 2 * lengthBytes + addressBytes);
    blocksInRow = header.getShort();
    firstBlockSize = readBytesAsUnsignedLong(header, lengthBytes);
    largestBlockSize = readBytesAsUnsignedLong(header, lengthBytes);
    offsetBytes = (header.getShort() + 7) / 8;
    root = readBytesAsUnsignedLong(header.position(header.position() + 2), addressBytes);
    rows = header.getShort();
  }

  /** All but those over 4 KiB, which lie outside the heap; nothing that is read is so long. */
  static Map<String, Attribute> of(HdfBackingStorage storage, Node node) {
    ObjectHeader header = ObjectHeader.readObjectHeader(storage, node.getAddress());
    List<AttributeMessage> messages =
        new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage info : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        JhdfAttributes heap = new JhdfAttributes(storage, info.getFractalHeapAddress());
        for (AttributeNameForIndexedAttributesRecord entry :
            new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                    storage, info.getAttributeNameBTreeAddress())
                .getRecords()) {
          ByteBuffer id = entry.getHeapId();
          boolean inHeap = id.get() == 0;
          if (inHeap) {
            messages.add(new AttributeMessage(heap.object(id), storage, entry.getFlags()));
          }
        }
      }
    }
    Map<String, Attribute> byName = new HashMap<>();
    messages.forEach(
        message -> byName.put(message.getName(), new AttributeImpl(storage, node, message)));
    return byName;
  }

  private ByteBuffer object(ByteBuffer id) {
    long offset = readBytesAsUnsignedLong(id, offsetBytes);
    int length = Short.toUnsignedInt(id.getShort());
    return storage.readBufferFromAddress(rows == 0 ? root + offset : address(offset), length);
  }

  /** The root lists the blocks, whose size doubles with each row after the second. */
  private long address(long offset) {
    long left = offset;
    for (int block = 0; block < rows * blocksInRow; block++) {
      long size = firstBlockSize << Math.max(0, block / blocksInRow - 1);
      if (size > largestBlockSize) {
        break;
      }
      if (left < size) {
        long entry = root + 5 + offsetBytes + (block + 1L) * addressBytes;
        return left
            + readBytesAsUnsignedLong(
                storage.readBufferFromAddress(entry, addressBytes), addressBytes);
      }
      left -= size;
    }
    throw new UnsupportedHdfException("a variable or file with thousands of attributes");
  }
}
