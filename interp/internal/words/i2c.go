package words

import (
	"errors"
	"time"

	"github.com/hostmite/hostmite/hal"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// The bits of the option argument.
const (
	i2cHold        = 1
	i2cGeneralCall = 1
	i2cTenBit      = 2
)

func (r *Runtime) i2cWords() []word {
	master := r.needs(func(b *hal.Board) bool { return b.I2C != nil }, "I2C bus")
	slave := r.needs(func(b *hal.Board) bool { return b.I2CSlave != nil }, "I2C slave")
	const (
		speed      = "speed:10..400, timeout:0..2147483647"
		target     = "address:0..1023, option:0..3, "
		data       = "length:0..255, byte:data [, byte:data]..."
		answering  = "address:0..1023, mask:0..1023, option:0..3, sending:handler, receiving:handler"
		collecting = "length:1..255, buffer:data, received:var"
	)
	return []word{
		{Name: "I2CEN", Commands: run("I2CEN "+speed+" [, routine:handler]", master(r.i2cEnable)),
			Help: "Takes the I2C bus as its master, at a speed in kilohertz. The timeout is 0 for none, or at least 100 milliseconds. " +
				"With a routine, transfers run in the background and interrupt when they end."},
		{Name: "I2CDIS", Commands: run("I2CDIS", master(r.i2cDisable)), Help: "Lets go of the I2C bus."},
		{Name: "I2CSEND", Commands: run("I2CSEND "+target+data, master(r.i2cSend)),
			Help: "Sends bytes to a chip: a list, an array from one element on, or a string. The option is 1 to hold the bus afterwards, " +
				"plus 2 for a 10-bit address. MM.I2C tells how it went."},
		{Name: "I2CRCV", Commands: run("I2CRCV "+target+"length:1..255, buffer:data [, send_"+data+"]", master(r.i2cReceive)),
			Help: "Reads bytes from a chip into an array, a string or one variable, after sending any that are given."},
		{Name: "I2CSEN", Commands: run("I2CSEN "+answering, slave(r.slaveEnable)),
			Help: "Answers on the I2C bus as a slave. Bits of the mask match any address. The option is 1 to answer a general call, plus 2 for 10 bits. " +
				"One routine runs when the master wants data, the other when it has sent some."},
		{Name: "I2CSDIS", Commands: run("I2CSDIS", slave(r.slaveDisable)), Help: "Stops answering as a slave."},
		{Name: "I2CSSEND", Commands: run("I2CSSEND "+data, slave(r.slaveSend)), Help: "Gives the master the bytes that it asked for."},
		{Name: "I2CSRCV", Commands: run("I2CSRCV "+collecting, slave(r.slaveReceive)), Help: "Takes the bytes that the master sent, and says how many there were."},
		{Name: "I2C", Origin: later, Commands: forms{
			{Pattern: "I2C OPEN " + speed, Run: master(r.i2cEnable)},
			{Pattern: "I2C WRITE " + target + data, Run: master(r.i2cSend)},
			{Pattern: "I2C READ " + target + "length:1..255, buffer:data [, buffer:data]...", Run: master(func(c *vm.Call) error {
				return r.i2cRead(c, c.Count(), nil)
			})},
			{Pattern: "I2C CLOSE", Run: master(r.i2cDisable)},
			{Pattern: "I2C SLAVE OPEN " + answering, Run: slave(r.slaveEnable)},
			{Pattern: "I2C SLAVE WRITE " + data, Run: slave(r.slaveSend)},
			{Pattern: "I2C SLAVE READ " + collecting, Run: slave(r.slaveReceive)},
			{Pattern: "I2C SLAVE CLOSE", Run: slave(r.slaveDisable)}},
			Help: "The later spellings of I2CEN, I2CSEND, I2CRCV and I2CDIS, and of I2CSEN, I2CSSEND, I2CSRCV and I2CSDIS."},
		{Name: "MM.I2C", Functions: run("MM.I2C", master(func(c *vm.Call) error { return c.ReturnInt(int(r.board.I2C.Status())) })),
			Help: "How the last I2C transfer went: 0 well, 1 no chip answered, 2 timed out, 4 a general call came."},
	}
}

func (r *Runtime) i2cEnable(c *vm.Call) (err error) {
	if timeout := c.Int(1); timeout > 0 && timeout < 100 {
		return errors.New("number out of bounds: the timeout must be 0, or at least 100 milliseconds")
	}
	routine := int32(vm.NoAddress)
	if c.Has(2) {
		if routine, err = c.Handler(2); err != nil {
			return err
		}
	}
	r.i2cDeliver()
	if err := r.board.I2C.Enable(c.Int(0), time.Duration(c.Int(1))*time.Millisecond, routine != vm.NoAddress); err != nil {
		return err
	}
	r.i2cBackground = routine != vm.NoAddress
	r.setHandler(hal.EventI2CMaster, vm.Handler{Address: routine, Due: func() bool {
		r.i2cDeliver()
		return true
	}})
	return nil
}

func (r *Runtime) i2cDisable(*vm.Call) error {
	r.i2cDeliver()
	r.Machine.ClearHandlers(hal.EventI2CMaster)
	return r.board.I2C.Disable()
}

func (r *Runtime) i2cSend(c *vm.Call) error {
	data, err := bytesToSend(c, 2)
	if err != nil {
		return err
	}
	return r.i2cTransfer(c, data, 0, nil)
}

// bytesToSend reads a length, and the data that follow it.
func bytesToSend(c *vm.Call, length int) ([]byte, error) {
	if c.IntOr(length, 0) == 0 {
		return nil, nil
	}
	return byteSource(c, length+1, c.Count(), c.Int(length))
}

func (r *Runtime) i2cReceive(c *vm.Call) error {
	first, err := bytesToSend(c, 4)
	if err != nil {
		return err
	}
	return r.i2cRead(c, 4, first)
}

// i2cRead receives into the arguments up to end.
func (r *Runtime) i2cRead(c *vm.Call, end int, first []byte) error {
	store, err := byteDestination(c, 3, end, c.Int(2))
	if err != nil {
		return err
	}
	return r.i2cTransfer(c, first, c.Int(2), store)
}

func (r *Runtime) i2cTransfer(c *vm.Call, send []byte, receive int, store func([]byte)) error {
	r.i2cDeliver()
	err := r.board.I2C.Transfer(hal.I2CTransfer{
		Address: c.Int(0), Hold: c.Int(1)&i2cHold != 0, TenBit: c.Int(1)&i2cTenBit != 0, Send: send, Receive: receive,
	})
	if err != nil {
		return err
	}
	if r.received = store; !r.i2cBackground || r.Machine.HasLocals() && c.Kind(3) != vm.Elements {
		r.i2cDeliver()
	}
	return nil
}

// i2cDeliver waits for a read that is under way, and stores its bytes. It
// leaves the program's variables alone if the transfer failed.
func (r *Runtime) i2cDeliver() {
	if r.received == nil {
		return
	}
	if data := r.board.I2C.Received(); len(data) > 0 {
		r.received(data)
	}
	r.received = nil
}

func (r *Runtime) slaveEnable(c *vm.Call) error {
	sending, err := c.Handler(3)
	if err != nil {
		return err
	}
	receiving, err := c.Handler(4)
	if err != nil {
		return err
	}
	r.setHandler(hal.EventI2CSlaveSend, vm.Handler{Address: sending})
	r.setHandler(hal.EventI2CSlaveReceive, vm.Handler{Address: receiving})
	return r.board.I2CSlave.Enable(hal.I2CSlaveAddress{
		Address: c.Int(0), Mask: c.Int(1), GeneralCall: c.Int(2)&i2cGeneralCall != 0, TenBit: c.Int(2)&i2cTenBit != 0,
	})
}

func (r *Runtime) slaveDisable(*vm.Call) error {
	r.Machine.ClearHandlers(hal.EventI2CSlaveSend | hal.EventI2CSlaveReceive)
	return r.board.I2CSlave.Disable()
}

func (r *Runtime) slaveSend(c *vm.Call) error {
	data, err := bytesToSend(c, 0)
	if err != nil {
		return err
	}
	return r.board.I2CSlave.Send(data)
}

func (r *Runtime) slaveReceive(c *vm.Call) error {
	store, err := byteDestination(c, 1, 2, c.Int(0))
	if err != nil {
		return err
	}
	data := make([]byte, c.Int(0))
	n, err := r.board.I2CSlave.Receive(data)
	if err == nil {
		store(data[:n])
		*c.NumberVariable(2) = float32(n)
	}
	return err
}
